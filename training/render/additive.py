"""Instruments that are invented afresh for each part: sums of partials, blown, bowed, sung, struck or plucked."""
import numpy as np

from .score import RATE, SAMPLES, log_uniform, pick

BLOCK = 64  # Samples from one set of amplitudes to the next.
RAMP = (np.arange(BLOCK) / BLOCK).astype(np.float32)
VOWELS = [(730, 1090, 2440), (530, 1840, 2480), (270, 2290, 3010), (570, 840, 2410), (300, 870, 2240)]


def resonances(rng, depth_db, detail):
    """A body's response: a random gain in dB for each frequency."""
    octaves = np.linspace(4, 13, detail)
    gains = rng.normal(0, depth_db, detail)
    return lambda hz: np.interp(np.log2(hz), octaves, gains)


def held_timbre(rng, plain):
    """Returns partial levels in dB, from harmonic numbers (a column) and their frequencies through time."""
    style = 'plain' if plain else pick(rng, ['wind', 'string', 'voice', 'plain'], [4, 3, 3, 1])
    body = resonances(rng, rng.uniform(2, 7), 120 if style == 'string' else 24)
    slope, even = rng.uniform(2, 11), pick(rng, [0, rng.uniform(8, 28)], [3, 1])
    radiation, cutoff, tract = log_uniform(rng, 60, 600), log_uniform(rng, 900, 5000), rng.uniform(0.9, 1.25)
    plain_slope, plain_even = pick(rng, [(200, 0), (6, 0), (6, 90), (12, 90), (12, 0), (3, 0)], [3, 2, 1, 1, 1, 0.5])
    count = pick(rng, [3, 5, 8, 12, 99])
    # The lowest partials may be weak or missing, and the ear still hears the fundamental.
    weakened, weakness = pick(rng, [0, 1, 2], [10, 2, 0.5]) if count > 3 and plain_slope < 100 and not plain_even else 0, pick(rng, [rng.uniform(10, 40), 90])

    def levels(harmonic, hz):
        if style == 'plain':
            return -plain_slope * np.log2(harmonic) - plain_even * (harmonic % 2 == 0) - 200 * (harmonic > count) + 0 * hz
        level = -slope * np.log2(harmonic) + rng.normal(0, 2.5, harmonic.shape)
        if style == 'voice':
            for formant in (*pick(rng, VOWELS), 3400):
                ratio = hz / (formant * tract)
                level = level - 10 * np.log10((1 - ratio ** 2) ** 2 + (ratio * (60 / formant + 0.05)) ** 2)
            return level - 4 * np.log2(harmonic)
        level = level + body(hz) - 10 * np.log10((1 + (radiation / hz) ** 4) * (1 + (hz / cutoff) ** 4))
        return level - (even * (harmonic % 2 == 0) * (hz < 1600) if style == 'wind' else 0)

    return lambda harmonic, hz: levels(harmonic, hz) - weakness * (harmonic <= weakened), style == 'plain'


def held_instrument(rng, kind):
    levels, plain = held_timbre(rng, kind == 'tone' or kind == 'pad' and rng.random() < 0.6)
    attack = log_uniform(rng, 0.002, 0.02) if plain else log_uniform(rng, 0.012, 0.07)
    release = log_uniform(rng, 0.002, 0.03) if plain else log_uniform(rng, 0.012, 0.06)
    if kind == 'pad':
        attack, release = log_uniform(rng, 0.02, 0.5), log_uniform(rng, 0.02, 0.15)
    roughness, bloom = (0, 0) if plain else (rng.uniform(0.1, 1.6), rng.uniform(0, 0.8))
    fade = pick(rng, [0, rng.uniform(0.3, 2.5)], [3, 1]) if plain and kind != 'pad' else 0

    def partials(note, age, hz):
        harmonic = np.arange(1, min(40, int(7800 / hz.max())) + 1)[:, None]
        level = levels(harmonic, harmonic * hz)
        flutter = np.repeat(rng.normal(0, roughness, (len(harmonic), len(age) // 8 + 4)), 8, axis=1).cumsum(axis=1)
        level = level - level.max() + (flutter[:, 16:16 + len(age)] - flutter[:, :len(age)]) / 14
        rise = np.clip(age / (0.02 if note.slurred else attack * log_uniform(rng, 0.7, 1.4)), 0, 1)
        envelope = rise * np.exp(-np.maximum(0, age - (note.end - note.onset)) / release)
        amplitudes = 10 ** (level / 20)
        amplitudes /= np.sqrt((amplitudes ** 2).sum(axis=0).mean())
        envelope *= np.exp(-fade * age)
        return harmonic, amplitudes * envelope ** (1 + bloom * np.log2(harmonic)) * note.gain(age)

    return partials, 6 * release, (0 if plain else log_uniform(rng, 0.002, 0.06)), None


def struck_instrument(rng, kind):
    piano = kind == 'piano'
    body = resonances(rng, rng.uniform(2, 6), 150)
    stiffness = log_uniform(rng, 1.5e-4, 5e-4) if piano else log_uniform(rng, 5e-6, 1e-4)
    place, slope = rng.uniform(0.1, 0.14) if piano else rng.uniform(0.06, 0.3), rng.uniform(1, 8)
    life, damping = log_uniform(rng, 0.35, 1.6), log_uniform(rng, 0.025, 0.12) if piano else log_uniform(rng, 0.01, 0.06)
    radiation, hardness = log_uniform(rng, 60, 200), log_uniform(rng, 700, 2500 if piano else 6000)

    def partials(note, age, hz):
        harmonic = np.arange(1, 41)[:, None]
        stretch = stiffness * max(0.4, 2 ** ((note.midi - 60) / 9)) if piano else stiffness
        ratio = harmonic * np.sqrt((1 + stretch * harmonic ** 2) / (1 + stretch))
        ratio = ratio[ratio[:, 0] * hz.max() < 7800]
        harmonic, partial_hz = harmonic[:len(ratio)], ratio * hz[0]
        cutoff = hardness * (note.velocity / 80) ** 1.3 * (hz[0] / 260) ** 0.3
        level = (body(partial_hz) - slope * np.log2(harmonic) + rng.normal(0, 2, ratio.shape)
                 - 10 * np.log10((1 + (radiation / partial_hz) ** 4) * (1 + (partial_hz / cutoff) ** 4)))
        amplitudes = 10 ** (level / 20) * (0.08 + np.abs(np.sin(np.pi * harmonic * place)))
        decay = life * (260 / hz[0]) ** 0.5 / (1 + (partial_hz / 2000) ** 1.5) * rng.lognormal(0, 0.35, ratio.shape)
        beating = np.cos(2 * np.pi * partial_hz * rng.normal(0, 8e-4, ratio.shape) * age)
        depth = rng.uniform(0, 0.45 if piano else 0.2, ratio.shape)
        envelope = (0.8 * np.exp(-age / (0.5 * decay)) + 0.2 * np.exp(-age / (3 * decay))) * (1 - depth + depth * beating)
        envelope *= (age > 0) * np.exp(-np.maximum(0, age - (note.end - note.onset)) / damping)
        return ratio, amplitudes / np.sqrt((amplitudes ** 2).sum()) * envelope

    return partials, 6 * damping, log_uniform(rng, 0.02, 0.25), log_uniform(rng, 0.008, 0.04)


def play(rng, part):
    instrument = held_instrument if part.kind in ('held', 'pad', 'tone') else struck_instrument
    partials, tail, noisiness, knock = instrument(rng, part.kind)
    hiss = np.convolve(rng.normal(0, 1, SAMPLES + BLOCK), np.hanning(rng.integers(4, 40)), 'same').astype(np.float32)
    hiss /= hiss.std()
    audio = np.zeros(SAMPLES + BLOCK, np.float32)
    for note in part.notes:
        start = int(note.onset * RATE)
        blocks = int(min((note.end - note.onset + tail) * RATE, SAMPLES - start)) // BLOCK + 1
        age = np.arange(blocks + 1) * BLOCK / RATE
        hz = 440 * 2 ** ((note.midi - 69 + note.bend(age)) / 12)
        ratios, amplitudes = partials(note, age, hz)
        audible = amplitudes.max(axis=1) > 1e-3
        ratios, amplitudes = ratios[audible].astype(np.float32), amplitudes[audible].astype(np.float32)
        # Whole turns are dropped for each block, so that single precision is enough for the rest.
        turns = np.concatenate([[0], np.cumsum(hz[:-2]) * BLOCK / RATE])
        first = ((ratios * turns + rng.random(ratios.shape)) % 1).astype(np.float32)
        phase = first[..., None] + (ratios * hz[:-1] * BLOCK / RATE).astype(np.float32)[..., None] * RAMP
        gains = amplitudes[:, :-1, None] + np.diff(amplitudes)[..., None] * RAMP
        tone = (gains * np.sin(np.float32(2 * np.pi) * phase)).sum(axis=0).ravel()
        noise = np.exp(-age / knock) * (not note.slurred) if knock else np.sqrt((amplitudes ** 2).sum(axis=0))
        tone += noisiness * np.repeat(noise[:-1], BLOCK) * np.roll(hiss, rng.integers(SAMPLES))[:len(tone)]
        audio[start:start + len(tone)] += tone * (note.velocity / 100) ** (1.7 if knock else 1)
    return audio[:SAMPLES]
