"""Plays a part on recorded single notes of real instruments. training/sounds.ts fetches them, a folder for each."""
import os
import re
from functools import cache

import numpy as np
from scipy.signal import lfilter

from .decode import decode
from .score import RATE, SAMPLES, log_uniform, pick

OVERSAMPLING = 2
PLAY_RATE = RATE * OVERSAMPLING
SAMPLE_RATE = 64000  # High enough to be read by linear interpolation.
LONGEST = 7  # Seconds of a sample
REACH = 4  # Semitones by which a sample may be moved beyond the instrument's range.
UNDAMPED = 89  # A piano's strings have no dampers from here up.
STEPS = {'C': 0, 'D': 2, 'E': 4, 'F': 5, 'G': 7, 'A': 9, 'B': 11}
MISNAMED = {('trumpet', 48), ('trumpet', 58), ('harp', 28), ('harp', 31)}  # They sound in another octave, or unclearly.

# Each instrument's weight. The grand has a folder for each of three touches.
INSTRUMENTS = {
    'piano': {'grand': 3, 'piano': 2},
    'keys': {'harp': 1},
    'guitar': {'guitar-acoustic': 3, 'guitar-nylon': 1.5, 'guitar-electric': 1.5},
    'amplified': {'guitar-acoustic': 1, 'guitar-electric': 2},
    'bass': {'bass-electric': 1},
    'held': {'violin': 4, 'cello': 2.5, 'contrabass': 1, 'flute': 2, 'clarinet': 3, 'saxophone': 3, 'bassoon': 3, 'trumpet': 2,
             'french-horn': 1.5, 'trombone': 1.5, 'tuba': 0.7},
}
TOUCHES = {'grand-4': 40, 'grand-10': 78, 'grand-15': 115}  # With the velocities that they were played at.


@cache
def files_in(folder):
    names = (re.fullmatch(r'([A-G])([s#]?)(\d)(v\d+)?\.(mp3|ogg)', path.name) for path in sorted(folder.iterdir()))
    files = {12 * int(name[3]) + 12 + STEPS[name[1]] + len(name[2]): folder / name[0] for name in names if name}
    return {midi: path for midi, path in files.items() if (folder.name, midi) not in MISNAMED}


def trim(sound, held):
    """Starts the sound at its attack, and evens its level. A held one loses a slow swell, and its own ending."""
    if not held:
        sound = sound[max(0, np.argmax(np.abs(sound) > 0.05 * np.abs(sound).max()) - 128):]
        return sound / sound[:SAMPLE_RATE // 4].std()
    block = SAMPLE_RATE // 100
    level = sound[:len(sound) // block * block].reshape(-1, block).std(axis=1)
    loud = np.flatnonzero(level > 0.35 * np.median(level[:200]))
    start = max(np.argmax(level > 0.1 * np.median(level[:200])), loud[0] - 3)
    sound = sound[start * block:loud[-1] * block]
    return sound / sound[:SAMPLE_RATE].std()


def true_pitch(sound, midi):
    """Some samples are out of tune, or named for the key beside them."""
    piece = sound[SAMPLE_RATE // 20:SAMPLE_RATE:2]
    spectrum, pitches = np.abs(np.fft.rfft(piece * np.hanning(len(piece)), 2 ** 17)), midi + np.arange(-1.3, 1.3, 0.01)
    bins = np.arange(1, 5)[:, None] * 440 * 2 ** ((pitches - 69) / 12) * 2 ** 18 / SAMPLE_RATE
    return pitches[spectrum[np.minimum(bins.round().astype(int), 2 ** 16)].sum(axis=0).argmax()]


@cache
def sample(path, midi, held):
    """The sound and its pitch. They are kept beside the file, for all processes to share."""
    kept = path.with_suffix('.npy')
    if not kept.exists():
        decoded = decode(path, LONGEST, '-af', f'pan=mono|c0=c0,aresample=22000,aresample={SAMPLE_RATE}')
        sound, partial = trim(decoded, held), path.with_suffix(f'.{os.getpid()}.npy')
        # A piano's tuning is stretched on purpose, and its extreme notes would mislead the search.
        pitch = midi if path.parent.name.startswith(('grand', 'piano')) else true_pitch(sound, midi)
        np.save(partial, np.append(sound, pitch).astype(np.float32))
        partial.replace(kept)
    numbers = np.asarray(np.load(kept, 'r'))
    return numbers[:-1], float(numbers[-1])


def instruments_for(part, folder):
    low, high = min(note.midi for note in part.notes), max(note.midi for note in part.notes)

    def reaches(name):
        keys = files_in(folder / ('grand-10' if name == 'grand' else name))
        return min(keys) - REACH <= low and high <= max(keys) + REACH

    return {name: weight for name, weight in INSTRUMENTS.get(part.kind, {}).items() if reaches(name)}


def read(sound, pitch, note, skipped, seconds):
    """The sound at the note's pitch, through its bends."""
    age = np.arange(int(seconds * PLAY_RATE) // 64 + 1) * 64 / PLAY_RATE
    speed = SAMPLE_RATE / PLAY_RATE * 2 ** ((note.midi + note.bend(age) - pitch) / 12)
    position = skipped * SAMPLE_RATE + np.repeat(speed, 64).cumsum()
    position = position[:np.searchsorted(position, len(sound) - 1)]
    whole = position.astype(int)
    tone = sound[whole] + (position - whole).astype(np.float32) * (sound[whole + 1] - sound[whole])
    return tone * np.repeat(note.gain(age).astype(np.float32), 64)[:len(tone)]


def play(rng, part, folder):
    """Ends a held note early if its sample runs out."""
    options = instruments_for(part, folder)
    name, held, piano = pick(rng, list(options), list(options.values())), part.kind == 'held', part.kind == 'piano'
    # Playing another key and bending it back moves the formants, which makes a new instrument of an old one.
    shift, softness = pick(rng, [0, rng.integers(-3, 4)], [1, 2]), rng.uniform(0.5, 1.5)
    release = log_uniform(rng, 0.025, 0.11) if piano else log_uniform(rng, 0.012, 0.06)
    # A stopped string may ring on faintly, in sympathy with others. That is no longer the note.
    remainder, life = float(pick(rng, [0, log_uniform(rng, 0.02, 0.15)], [2, 1]) * (not held)), rng.uniform(0.15, 0.5)
    audio = np.zeros(SAMPLES * OVERSAMPLING, np.float32)
    for note in part.notes:
        touch = min(TOUCHES, key=lambda touch: abs(TOUCHES[touch] - note.velocity)) if name == 'grand' else name
        files = files_in(folder / touch)
        key = min(files, key=lambda key: abs(key - note.midi - shift))
        sound, pitch = sample(files[key], key, held)
        # Heavy strings take longer to stop.
        damping = (0.4 if note.midi >= UNDAMPED else release * 2 ** ((60 - note.midi) / 40)) if piano else release
        skipped = rng.uniform(0.08, 0.4 if held else 0.15) if note.slurred else pick(rng, [0, rng.uniform(0, 0.03) * held])
        tone = read(sound, pitch, note, skipped, note.end - note.onset + (4 * life if remainder else 6 * damping))
        age = np.arange(len(tone), dtype=np.float32) / PLAY_RATE
        if held:
            note.offset = min(note.offset, note.onset + max(0.07, len(tone) / PLAY_RATE - 4 * damping))
        since_end = np.maximum(0, age - (note.end - note.onset))
        tone *= (1 - remainder) * np.exp(-since_end / damping) + remainder * np.exp(-since_end / life)
        if skipped:
            tone *= np.minimum(1, age / (rng.uniform(0.01, 0.04) if held else 0.006))
        if not held:  # A softer touch is darker as well as quieter.
            octaves = softness * (note.velocity - (TOUCHES[touch] - 60 if name == 'grand' else 25)) / 20
            pole = np.exp(-2 * np.pi * 440 * 2 ** ((note.midi - 69) / 24 + octaves) / PLAY_RATE)
            tone = lfilter([1 - pole], [1, -pole], tone)
        piece = audio[int(note.onset * PLAY_RATE):][:len(tone)]
        piece += tone[:len(piece)] * (note.velocity / 100) ** (1 if held else 1.5) * 2 ** (-max(0, note.midi - 72) / 24)
    return audio
