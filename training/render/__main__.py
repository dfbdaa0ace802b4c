"""Renders seeded clips as a data set: NAME.wav with NAME.notes.txt and NAME.f0.txt, in the MIREX formats."""
import argparse
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from . import additive, grand, soundfonts
from .compose import compose
from .recording import record
from .score import RATE, SECONDS

ADDITIVE_SHARE = {'piano': 0.18, 'keys': 0.2, 'guitar': 0.3, 'bass': 0.2, 'held': 0.35, 'tone': 1, 'drums': 0}
GRAND_SHARE = 0.33
RELEASE = 0.02  # A note is still heard for a moment after it is let go.


def play(rng, part, grand_folder):
    if rng.random() < ADDITIVE_SHARE[part.kind] or not soundfonts.programs_for(part):
        return additive.play(rng, part)
    if part.kind == 'piano' and rng.random() < GRAND_SHARE:
        return grand.play(rng, part, grand_folder)
    return soundfonts.play(rng, part)


def hz(midi):
    return 440 * 2 ** ((midi - 69) / 12)


def write_truth(stem, notes):
    times = np.arange(SECONDS * 100) / 100
    frames, lines = [[f'{time:.2f}'] for time in times], []
    for note in sorted(notes, key=lambda note: note.onset):
        offset = min(note.offset + RELEASE, SECONDS)
        lines.append(f'{note.onset:.4f}\t{offset:.4f}\t{hz(note.midi + note.detune):.3f}\n')
        inside = np.flatnonzero((times >= note.onset) & (times < offset))
        for index, value in zip(inside, hz(note.midi + note.bend(times[inside] - note.onset))):
            frames[index].append(f'{value:.2f}')
    Path(f'{stem}.f0.txt').write_text(''.join('\t'.join(frame) + '\n' for frame in frames))
    Path(f'{stem}.notes.txt').write_text(''.join(lines))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('folder', type=Path)
    parser.add_argument('--clips', type=int, required=True)
    parser.add_argument('--seed', type=int, required=True)
    parser.add_argument('--grand', required=True, help="the folder of the Salamander piano's samples")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    for index in range(options.clips):
        stem = options.folder / f'{index:05}'
        if stem.with_suffix('.notes.txt').exists():
            continue
        rng = np.random.default_rng([options.seed, index])
        parts = compose(rng)
        clean = rng.random() < (0.6 if parts and parts[0].kind == 'tone' else 0.1)
        audio, top_hz = record(rng, [(play(rng, part, options.grand), part.gain_db) for part in parts], clean)
        wavfile.write(stem.with_suffix('.wav'), RATE, np.round(audio * 32767).astype(np.int16))
        write_truth(stem, [note for part in parts if part.kind != 'drums' for note in part.notes if hz(note.midi) < top_hz])


main()
