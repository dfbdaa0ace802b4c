"""Features and their truth, laid end to end with silence between the recordings."""
import json

import numpy as np
import torch

from .network import LOWEST_NOTE, NOTES

GAP = 12  # Frames of silence, as the product's network sees before and after a recording.
ONSET_SPREAD = 0.02  # Seconds
CAUSAL_ONSET = (0.008, 0.075)  # A causal network should fire as soon as it can tell, within this time from the onset.


def targets_of(notes, frames, hop, causal):
    """For each (note, frame): whether it sounds, whether it starts, and its distance from the semitone."""
    targets = np.zeros((NOTES, frames, 3), np.float16)
    times = np.arange(frames) * hop
    for note in notes:
        row = note['midi'] - LOWEST_NOTE
        if not 0 <= row < NOTES:
            continue
        onset, offset = note['onset'], note['offset']
        near = slice(max(0, int((onset - 0.1) / hop)), int((offset + 0.1) / hop) + 1)
        time, target = times[near], targets[row, near]
        age = time - onset
        lag = CAUSAL_ONSET[0] + hop / 2 if causal else 0
        sounds = np.clip(np.minimum(age - lag, offset + lag - time) / hop + 0.5, 0, 1)
        starts = (age > CAUSAL_ONSET[0]) & (age <= CAUSAL_ONSET[1]) if causal else np.exp(-0.5 * (age / ONSET_SPREAD) ** 2)
        target[:, 0] = np.minimum(1, target[:, 0] + sounds)
        target[:, 1] = np.maximum(target[:, 1], starts)
        course = np.interp(time - 3 * lag, *zip(*note['course']))
        target[sounds > 0, 2] = course[sounds > 0]
    return targets


class Examples:
    def __init__(self, folder, causal):
        self.format = json.loads((folder / 'format.json').read_text())
        rows, columns = self.format['rows'], len(self.format['columns'])
        paths = sorted(folder.glob('*.truth.json'))
        self.names = [path.name for path in paths]
        files = [path.with_name(path.name.replace('.truth.json', '.features')) for path in paths]
        lengths = [file.stat().st_size // (rows * columns) for file in files]
        self.frames = sum(lengths) + GAP * (len(paths) + 1)
        self.features = np.zeros((self.frames, rows, columns), np.uint8)
        self.targets = np.zeros((NOTES, self.frames, 3), np.float16)
        start = GAP
        for path, file, length in zip(paths, files, lengths):
            self.features[start:start + length] = np.fromfile(file, np.uint8).reshape(length, rows, columns)
            self.targets[:, start:start + length] = targets_of(json.loads(path.read_text()), length, self.format['hop'], causal)
            start += length + GAP

    def batch(self, rng, crops, length):
        if self.frames <= length:
            raise SystemExit('There is too little audio to train on.')
        frames = (rng.integers(self.frames - length, size=(crops, 1)) + np.arange(length)).ravel()
        features = np.ascontiguousarray(self.features[frames].transpose(1, 0, 2))
        return torch.from_numpy(features), torch.from_numpy(self.targets[:, frames]).float()
