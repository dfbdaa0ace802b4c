"""Clips with a loud and a very quiet passage. The loud one may be applause."""
from dataclasses import dataclass

import numpy as np
from scipy.signal import fftconvolve

from .score import RATE, SAMPLES, log_uniform
from .voice import band_noise


@dataclass
class Passages:
    border: int  # The second passage's first sample.
    quiet_first: bool
    drop_db: float
    applause: bool

    @property
    def loud(self):
        return slice(self.border, None) if self.quiet_first else slice(self.border)

    def gains(self, oversampling):
        gains = np.ones(SAMPLES, np.float32)
        gains[self.loud] = 10 ** (self.drop_db / 20)
        return np.repeat(np.convolve(gains, np.ones(64, np.float32) / 64, 'same'), oversampling)


def divide(rng, parts):
    """Leaves a rest before the border, so that no note's end is raised with the passage after it."""
    border, quiet_first, applause = rng.uniform(2.5, 7), rng.random() < 0.45, rng.random() < 0.25
    last = border - (0.5 if quiet_first else rng.uniform(0.1, 0.6))
    for part in parts:
        early = [note for note in part.notes if note.onset < last - 0.1]
        for note in early:
            note.offset, note.rings_until = min(note.offset, last), min(note.rings_until, last)
        late = [note for note in part.notes if note.onset > border + 0.02]
        part.notes = (early if quiet_first else late) if applause else early + late
    return Passages(int(border * RATE), quiet_first, rng.uniform(12, 44), applause)


def applause(rng):
    audio, crowd = np.zeros(SAMPLES), log_uniform(rng, 2, 60)
    for _ in range(5):
        low = log_uniform(rng, 400, 2000)
        clap = band_noise(rng, 400, low, low * rng.uniform(1.3, 3)) * np.exp(-np.arange(400) / rng.uniform(30, 110))
        audio += fftconvolve((rng.random(SAMPLES) < crowd / RATE) * rng.lognormal(0, 0.5, SAMPLES), clap)[:SAMPLES]
    return audio / audio.std()
