"""Plays a drum part on Sonic Pi's samples, or on invented drums. Toms ring with a pitch, and are still no notes."""
from functools import cache
from pathlib import Path

import numpy as np

from .decode import decode
from .score import RATE, SAMPLES, log_uniform, pick

FOLDER = Path('/usr/share/sonic-pi/samples')
TOMS = (41, 43, 45, 47, 48, 50)
KICKS, SNARES = ('bd_*', 'drum_bass_*', 'drum_heavy_kick'), ('sn_*', 'drum_snare_*', 'elec_*_snare', 'perc_snap*')
OTHERS = ('drum_cymbal_*', 'drum_splash_*', 'drum_cowbell', 'tabla_ke*', 'tabla_te*', 'elec_wood', 'perc_impact*', 'perc_door')


@cache
def sample(path):
    return decode(path, 2, '-ac', '1', '-af', f'aresample=14000,aresample={2 * RATE}')


def sampled(rng, patterns, semitones):
    paths = sorted(path for pattern in patterns for path in FOLDER.glob(f'{pattern}.flac'))
    if not paths:
        raise SystemExit(f'There are no drums in {FOLDER}. training/README.md names their package.')
    sound = sample(pick(rng, paths))
    return np.interp(np.arange(0, len(sound), 2 * 2 ** (semitones / 12)), np.arange(len(sound)), sound)


def membrane(rng, hz):
    """A skin's modes, which are no harmonics, and whose pitch sinks as the stroke dies away."""
    time, life = np.arange(RATE) / RATE, log_uniform(rng, 0.05, 0.22)
    turns = np.cumsum(hz * (1 + rng.uniform(0.04, 0.5) * np.exp(-time / log_uniform(rng, 0.04, 0.3)))) / RATE
    sound = rng.uniform(0.1, 0.8) * rng.normal(0, 1, RATE) * np.exp(-time / log_uniform(rng, 0.004, 0.04))
    for ratio in (1, 1.59, 2.14, 2.3, 2.65, 2.92):
        sound += (1 if ratio == 1 else rng.uniform(0, 0.5)) * np.sin(2 * np.pi * ratio * turns) * np.exp(-time * ratio / life)
    return sound


def play(rng, part):
    invented, sounds, audio = rng.random() < 0.4, {}, np.zeros(SAMPLES, np.float32)
    for key in sorted({note.midi for note in part.notes}):
        if key in TOMS:
            tuning = key - 45 + rng.uniform(-3, 3)
            sound = membrane(rng, 120 * 2 ** (tuning / 8)) if invented else sampled(rng, ('drum_tom_*',), tuning)
        else:
            sound = sampled(rng, KICKS if key <= 36 else SNARES if key <= 40 else OTHERS, rng.uniform(-3, 3))
        sounds[key] = sound / np.abs(sound).max() * (1 if key in TOMS or key <= 40 else 0.35)
    for note in part.notes:
        piece = audio[int(note.onset * RATE):][:len(sounds[note.midi])]
        piece += sounds[note.midi][:len(piece)] * (note.velocity / 100) ** 2
    return audio
