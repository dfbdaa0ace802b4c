"""Renders seeded clips as a data set: NAME.wav with NAME.notes.txt and NAME.f0.txt, in the MIREX formats."""
import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from . import additive, effects, kit, passages, sampler, soundfonts, voice
from .compose import MIXES, compose
from .recording import record
from .score import RATE, SECONDS, hz_of

ADDITIVE_SHARE = {'piano': 0.14, 'keys': 0.2, 'guitar': 0.2, 'bass': 0.2, 'held': 0.22, 'pad': 0.3, 'amplified': 0.3, 'tone': 1, 'drums': 0, 'toms': 0}
SAMPLED_SHARE = {'piano': 0.58, 'keys': 0.06, 'guitar': 0.45, 'bass': 0.2, 'held': 0.45, 'amplified': 0.3}  # Of the rest
KIT_SHARE = 0.45
PASSAGES_SHARE = 0.1
MOST_PROCESSES = 4  # Each loads the SoundFonts, which take 700 MB.
# Seconds for which a note counts after it is let go. A key's note ends with the key; a bowed or blown one, as it dies away.
RELEASE = {'piano': 0.005, 'keys': 0.005, 'held': 0.035, 'pad': 0.035, 'voice': 0.035}
USUAL_RELEASE = 0.02


def play(rng, part, sounds):
    if part.kind == 'voice':
        return voice.play(rng, part)
    if part.kind == 'drums' and rng.random() < KIT_SHARE:
        return kit.play(rng, part)
    if rng.random() < ADDITIVE_SHARE[part.kind] or not soundfonts.programs_for(part):
        return additive.play(rng, part)
    if rng.random() < SAMPLED_SHARE.get(part.kind, 0) and sampler.instruments_for(part, sounds):
        return sampler.play(rng, part, sounds)
    return soundfonts.play(rng, part)


def add_releases(part):
    """A repeated note keeps half of the gap before it."""
    next_onsets = {}
    for note in reversed(part.notes):
        gap = max(0, next_onsets.get(note.midi, np.inf) - note.offset)
        note.offset += min(RELEASE.get(part.kind, USUAL_RELEASE), gap / 2)
        next_onsets[note.midi] = note.onset


def write_truth(stem, notes):
    times = np.arange(SECONDS * 100) / 100
    frames, lines = [[f'{time:.2f}'] for time in times], []
    for note in sorted(notes, key=lambda note: note.onset):
        offset = min(note.offset, SECONDS)
        lines.append(f'{note.onset:.4f}\t{offset:.4f}\t{hz_of(note.midi + note.detune):.3f}\n')
        inside = np.flatnonzero((times >= note.onset) & (times < offset))
        for index, value in zip(inside, hz_of(note.midi + note.bend(times[inside] - note.onset))):
            frames[index].append(f'{value:.2f}')
    Path(f'{stem}.f0.txt').write_text(''.join('\t'.join(frame) + '\n' for frame in frames))
    Path(f'{stem}.notes.txt').write_text(''.join(lines))


def render(options, index):
    stem = options.folder / f'{index:05}'
    rng = np.random.default_rng([options.seed, index] + [1] * list(MIXES).index(options.mix))
    parts = compose(rng, options.mix)
    division = passages.divide(rng, parts) if parts and rng.random() < PASSAGES_SHARE else None
    parts = [part for part in parts if part.notes]
    clean = rng.random() < (0.6 if parts and parts[0].kind == 'tone' else 0.14 if options.mix == 'usual' else 0.45)
    stems = [(effects.apply(rng, part, play(rng, part, options.sounds)), part.gain_db) for part in parts]
    audio, top_hz = record(rng, stems, clean, division)
    wavfile.write(stem.with_suffix('.wav'), RATE, np.round(audio * 32767).astype(np.int16))
    for part in parts:
        add_releases(part)
    write_truth(stem, [note for part in parts if part.pitched for note in part.notes if hz_of(note.midi) < top_hz])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('folder', type=Path)
    parser.add_argument('--clips', type=int, required=True)
    parser.add_argument('--seed', type=int, required=True)
    parser.add_argument('--mix', choices=MIXES, default='usual', help='which ensembles play')
    parser.add_argument('--sounds', type=Path, required=True, help='the folder of the recorded instruments')
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    missing = [index for index in range(options.clips) if not (options.folder / f'{index:05}.notes.txt').exists()]
    with ProcessPoolExecutor(min(MOST_PROCESSES, os.cpu_count())) as pool:
        list(pool.map(partial(render, options), missing, chunksize=10))


if __name__ == '__main__':
    main()
