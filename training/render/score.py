"""What is played: notes with a pitch course, grouped in parts."""
from dataclasses import dataclass, field

import numpy as np

RATE = 16000
SECONDS = 10
SAMPLES = RATE * SECONDS


@dataclass
class Note:
    onset: float
    offset: float  # The key's release, even if a pedal lets the string ring on.
    midi: int
    velocity: float = 80
    rings_until: float = 0
    slurred: bool = False  # It follows the note before with no attack of its own.
    detune: float = 0  # Semitones, as are the following depths.
    glide: float = 0
    glide_time: float = 0.03
    vibrato: float = 0
    vibrato_hz: float = 5.5
    vibrato_delay: float = 0.1
    drift: float = 0
    swell: float = 0  # dB from start to end.
    phase: float = 0
    course: object = None  # A function in place of all the above, from ages to semitones.

    @property
    def end(self):
        return max(self.offset, self.rings_until)

    @property
    def moves(self):
        return bool(self.glide or self.vibrato or self.drift or self.swell)

    def bend(self, age):
        """Semitones away from `midi`, `age` seconds after the onset."""
        if self.course:
            return self.course(age)
        turn = 2 * np.pi * age
        wobble = np.sin(self.vibrato_hz * turn + self.phase + 0.6 * np.sin(0.7 * turn + 3 * self.phase))
        wander = np.sin(0.6 * turn + 2 * self.phase) + 0.5 * np.sin(2.3 * turn + 5 * self.phase)
        return (self.detune + self.glide * np.exp(-age / self.glide_time) + self.drift * wander
                + self.vibrato * wobble * np.clip(age / self.vibrato_delay, 0, 1))

    def gain(self, age):
        course = np.clip(age / max(self.offset - self.onset, 0.5), 0, 1)
        flutter = np.sin(2 * np.pi * 1.7 * age + 7 * self.phase)
        return 10 ** ((self.swell * (course - 0.5) + 0.2 * self.swell * flutter) / 20)


@dataclass
class Part:
    kind: str  # piano, keys, guitar, bass, held, pad, voice, amplified, tone, drums or toms
    notes: list = field(default_factory=list)
    gain_db: float = 0
    pulses: bool = False  # It has a wind player's vibrato.
    vibrato: float = 0  # Semitones for every note. With 0, it is left to chance.

    @property
    def pitched(self):
        return self.kind not in ('drums', 'toms')


def hz_of(midi):
    return 440 * 2 ** ((midi - 69) / 12)


def pick(rng, options, weights=None):
    chances = None if weights is None else np.array(weights) / np.sum(weights)
    return options[rng.choice(len(options), p=chances)]


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))
