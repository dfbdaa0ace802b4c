"""An untrained singer: one unsteady pitch curve, sung in syllables. A note is its vowel, without the consonants."""
import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import butter, lfilter

from .additive import BLOCK, RAMP, VOWELS, resonances
from .score import RATE, SAMPLES, hz_of, log_uniform, pick

STEP = BLOCK / RATE
TIME = np.arange(SAMPLES // BLOCK + 1) * STEP
# Least and most seconds, the range of the voice's level in dB, and the formants while it lasts.
CONSONANTS = {
    'hiss': (0.07, 0.18, (-70, -25), None),
    'stop': (0.04, 0.13, (-70, -18), None),
    'nasal': (0.06, 0.16, (-11, -2), (260, 1150, 2400)),
    'liquid': (0.04, 0.13, (-10, -1), (340, 1350, 2600)),
    'glottal': (0.02, 0.06, (-30, -8), None),
    'none': (0, 0, (0, 0), None),
}


def between(start, end):
    return slice(max(0, int(round(start / STEP))), max(0, int(round(end / STEP))))


def smooth(values, seconds):
    return gaussian_filter1d(values, seconds / STEP, axis=0, mode='nearest')


def wander(rng, seconds):
    curve = smooth(rng.normal(0, 1, len(TIME)), seconds)
    return curve / curve.std()


def syllabify(rng, notes):
    """Shortens each note to make room for the next one's consonant. Gives each consonant's name and start."""
    weights, syllables, before = [3, 3, 2, 3, 0.7, pick(rng, [0.2, 2, 12], [5, 3, 1])], [], None
    for note in notes:
        name = pick(rng, list(CONSONANTS), weights)
        joined = before is not None and note.onset - before.offset < 0.06
        if name == 'none' and joined and before.midi == note.midi:
            name = 'glottal'
        length = rng.uniform(*CONSONANTS[name][:2])
        start = note.onset - (min(length, 0.45 * (note.onset - before.onset)) if before else length)
        if before and (joined or before.offset > start):
            before.offset = start
        syllables.append((name, start))
        before = note
    return syllables


def pitch_curve(rng, notes, syllables):
    """MIDI numbers through time. The voice changes pitch during a consonant, and scoops into its vowel."""
    skill, vibrato = rng.uniform(0.2, 1), pick(rng, [0, rng.uniform(0.05, 0.3), rng.uniform(0.3, 0.9)], [4, 3, 1.5])
    curve, ornaments, rate = np.full(len(TIME), notes[0].midi + notes[0].detune), np.zeros(len(TIME)), rng.uniform(4.5, 6.8)
    for note, (name, start) in zip(notes, syllables):
        curve[between(start + (note.onset - start) * rng.uniform(0.1, 1), TIME[-1] + STEP)] = note.midi + note.detune
        inside, length = between(start, note.offset + 0.05), note.offset - note.onset
        age = TIME[inside] - note.onset
        scoop = pick(rng, [0, -log_uniform(rng, 0.4, 3), log_uniform(rng, 0.3, 2)], [3, 4, 3 if name in ('hiss', 'stop') else 0.7])
        fall = pick(rng, [0, -log_uniform(rng, 0.3, 2.5), rng.uniform(0, 0.8)], [4, 3, 1])
        ornaments[inside] = (
            scoop * np.exp(-np.maximum(age, 0) / min(log_uniform(rng, 0.015, 0.05 if scoop > 0 else 0.11), length / 5))
            + fall * np.exp(np.minimum(age - length, 0.02) / min(0.03, length / 6))
            + rng.normal(0, 0.35 * skill) * np.clip(age / length - 0.5, -0.5, 0.5)
            + vibrato * np.sin(2 * np.pi * rate * age + note.phase) * np.clip(age / 0.35, 0, 1))
    unsteady = 0.13 * skill * wander(rng, 0.12) + 0.07 * skill * wander(rng, 0.025) + 0.025 * wander(rng, 0.005)
    return smooth(curve, log_uniform(rng, 0.012, 0.04)) + smooth(ornaments, 0.006) + unsteady


def articulate(rng, notes, syllables):
    """Gives the voice's amplitude, its formants and how far the mouth is closed, each through time."""
    level, closed, formants = np.zeros(len(TIME)), np.zeros(len(TIME)), np.tile(np.array(VOWELS[0], float), (len(TIME), 1))
    vowel = pick(rng, VOWELS)
    for note, (name, start) in zip(notes, syllables):
        _, _, decibels, shape = CONSONANTS[name]
        vowel = vowel if name == 'none' or rng.random() < 0.3 else np.array(pick(rng, VOWELS)) * rng.normal(1, 0.06, 3)
        consonant, inside, strength = between(start, note.onset), between(note.onset, note.offset), (note.velocity / 90) ** 1.2
        age = TIME[inside] - note.onset
        formants[consonant.start:] = vowel
        if shape:
            formants[consonant], closed[consonant] = shape, rng.uniform(0.4, 1)
        elif len(age) > 60 and rng.random() < 0.25:  # A diphthong
            formants[inside] += (np.array(pick(rng, VOWELS)) - vowel) * (age / age[-1])[:, None] ** 2
        level[consonant] = strength * 10 ** (rng.uniform(*decibels) / 20)
        swelling = 1 - (0 if name == 'none' else rng.uniform(0, 0.7)) * np.exp(-age / log_uniform(rng, 0.015, 0.08))
        fading = 1 - rng.uniform(0, 0.1 if name == 'none' else 0.7) * np.exp((TIME[inside] - note.offset) / 0.06)
        level[inside] = strength * note.gain(age) * swelling * fading
    level = smooth(level, rng.uniform(0.004, 0.012)) * 10 ** (rng.uniform(0.3, 1.5) * wander(rng, 0.04) / 20)
    return level, smooth(formants, rng.uniform(0.006, 0.02)), smooth(closed, 0.007)


def band_noise(rng, length, low, high):
    noise = lfilter(*butter(2, [low, min(high, 7800)], 'band', fs=RATE), rng.normal(0, 1, length))
    return noise / noise.std()


def add_noises(rng, audio, notes, syllables):
    """Hissing, bursts and breaths."""
    before = 0
    for note, (name, start) in zip(notes, syllables):
        sounds = []
        if name == 'hiss':
            sounds.append((start, note.onset, rng.uniform(-32, -8), log_uniform(rng, 800, 5000)))
        if name == 'stop':
            sounds.append((note.onset - rng.uniform(0.01, 0.05), note.onset + 0.01, rng.uniform(-24, -5), log_uniform(rng, 60, 3000)))
        if start - before > 0.3 and rng.random() < 0.6:
            sounds.append((start - 0.28, start - 0.03, rng.uniform(-40, -20), rng.uniform(500, 1500)))
        for first, last, decibels, low in sounds:
            piece = audio[max(0, int(first * RATE)):max(0, int(last * RATE))]
            if len(piece) > 64:
                piece += 10 ** (decibels / 20) * np.hanning(len(piece)) ** 0.5 * band_noise(rng, len(piece), low, 3 * low)
        before = note.offset


def play(rng, part):
    """Also gives each note the pitch and the end that it was really sung with."""
    notes = part.notes
    syllables = syllabify(rng, notes)
    curve = pitch_curve(rng, notes, syllables)
    level, formants, closed = articulate(rng, notes, syllables)
    hz = hz_of(curve)
    harmonic = np.arange(1, min(45, int(7800 / hz.min())) + 1)[:, None]
    partial_hz, tract, width = harmonic * hz, rng.uniform(0.9, 1.25), rng.uniform(0.7, 2)
    decibels = -rng.uniform(2, 13) * np.log2(harmonic) + resonances(rng, rng.uniform(1, 4), 40)(partial_hz)
    for formant in (*formants.T, 3400):
        ratio = partial_hz / (formant * tract)
        decibels = decibels - 10 * np.log10((1 - ratio ** 2) ** 2 + (ratio * width * (60 / formant + 0.05)) ** 2)
    decibels -= rng.uniform(4, 16) * closed * np.clip(np.log2(partial_hz / 400), 0, 1.5)
    amplitudes = 10 ** (decibels / 20) * (partial_hz < 7800)
    amplitudes = (amplitudes * level / np.sqrt((amplitudes ** 2).sum(axis=0)) ** 0.8).astype(np.float32)
    turns = np.cumsum(np.interp(np.arange(SAMPLES) / RATE, TIME, hz)) / RATE
    phase = (2 * np.pi * (turns % 1)).astype(np.float32).reshape(-1, BLOCK)
    audio = np.zeros(phase.shape, np.float32)
    for number, gains in enumerate(amplitudes, 1):
        audio += (gains[:-1, None] + np.diff(gains)[:, None] * RAMP) * np.sin(number * phase + np.float32(rng.uniform(0, 6)))
    audio = audio.ravel() / (np.sqrt(np.mean(audio ** 2) / np.mean(level ** 2)) + 1e-9)
    audio += log_uniform(rng, 0.004, 0.12) * np.repeat(level[:-1], BLOCK) * band_noise(rng, SAMPLES, 500, rng.uniform(2000, 7000))
    add_noises(rng, audio, notes, syllables)
    for note in notes:
        sung = curve[between(note.onset, note.offset)]
        centre = float(np.median(sung)) if len(sung) else note.midi
        note.midi, note.detune = round(centre), centre - round(centre)
        # The truth stays within a semitone, so that a scoop belongs to the note that it leads to.
        note.course = lambda age, note=note: np.clip(np.interp(note.onset + age, TIME, curve) - note.midi, note.detune - 0.9, note.detune + 0.9)
    return audio.astype(np.float32)
