"""Plays a part on the Salamander Grand Piano's samples, which lie a minor third apart."""
import subprocess
from functools import cache

import numpy as np
from scipy.signal import lfilter

from .score import RATE, SAMPLES

SAMPLE_RATE = 64000  # High enough to be read by linear interpolation.
NAMES = {0: 'C', 3: 'D#', 6: 'F#', 9: 'A'}


@cache
def sample(folder, midi):
    path = f'{folder}/{NAMES[midi % 12]}{midi // 12 - 1}v10.ogg'
    filters = f'pan=mono|c0=c0,aresample=14000,aresample={SAMPLE_RATE}'
    decoded = subprocess.run(['ffmpeg', '-v', 'error', '-i', path, '-t', '8', '-af', filters, '-f', 'f32le', '-'],
                             check=True, stdout=subprocess.PIPE).stdout
    sound = np.frombuffer(decoded, np.float32)
    return sound[max(0, np.argmax(np.abs(sound) > 0.05 * np.abs(sound).max()) - 128):]


def play(rng, part, folder):
    audio = np.zeros(SAMPLES, np.float32)
    shift, damping, softness = rng.integers(-3, 4), rng.uniform(0.03, 0.12), rng.uniform(0.5, 1.5)
    for note in part.notes:
        source = int(np.clip(round((note.midi + shift) / 3) * 3, 21, 108))
        sound, start = sample(folder, source), int(note.onset * RATE)
        length = min(int((note.end - note.onset + 6 * damping) * RATE), SAMPLES - start)
        position = np.arange(length) * (SAMPLE_RATE / RATE * 2 ** ((note.midi + note.detune - source) / 12))
        position = position[position < len(sound) - 1]
        whole = position.astype(int)
        tone = sound[whole] + (position - whole) * (sound[whole + 1] - sound[whole])
        tone *= np.exp(-np.maximum(0, np.arange(len(tone)) / RATE - (note.end - note.onset)) / damping)
        # A softer touch is darker as well as quieter.
        pole = np.exp(-2 * np.pi * (440 * 2 ** ((note.midi - 69) / 24)) * 2 ** (softness * (note.velocity - 30) / 20) / RATE)
        audio[start:start + len(tone)] += lfilter([1 - pole], [1, -pole], tone) * (note.velocity / 100) ** 1.5
    return audio
