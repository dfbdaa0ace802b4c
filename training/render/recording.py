"""What happens between the instruments and the file: rooms, microphones, band limits and noise."""
import numpy as np
from scipy import fft
from scipy.signal import lfilter

from .passages import applause
from .score import RATE, SAMPLES, log_uniform, pick

SIZE = 221184  # A clip and its longest echo.
HZ = np.maximum(fft.rfftfreq(SIZE, 1 / RATE), 1).astype(np.float32)
OCTAVES = np.log2(HZ)


def equaliser(rng, depth_db):
    knots = np.linspace(4.5, 13, rng.integers(5, 16))
    gains = rng.normal(0, depth_db, len(knots)) + rng.normal(0, depth_db / 2.5) * np.maximum(knots - 8, -1)
    return np.exp(np.interp(OCTAVES, knots, gains * np.log(10) / 20).astype(np.float32))


def room_response(rng, decay, wet_db):
    time = np.arange(int(min(decay, 3.7) * RATE)) / RATE
    white = rng.normal(0, 1, len(time))
    # Echoes come apart at first, and grow dense. That takes longer in a large room, and in a reverberation effect.
    density = np.minimum(1, (time / (log_uniform(rng, 0.01, 0.15) * decay)) ** 2 + 0.005)
    white *= (rng.random(len(time)) < density) / np.sqrt(density)
    dark = np.convolve(white, np.hanning(9), 'same') / 1.7
    rise = np.clip((time - rng.uniform(0, 0.012) * decay) / 0.02, 0, 1)
    tail = (dark * 10 ** (-3 * time / decay) + rng.uniform(0.3, 1) * white * 10 ** (-rng.uniform(3.5, 8) * time / decay)) * rise
    response = tail / np.linalg.norm(tail) * 10 ** (wet_db / 20)
    response[rng.integers(20, 600, 8)] += rng.normal(0, 0.2, 8) * min(1, 10 ** (wet_db / 40))
    response[0] = 1
    return fft.rfft(response.astype(np.float32), SIZE)


def room_noise(rng):
    """Coloured noise, sometimes with mains hum, and with knocks and rustles."""
    colour = equaliser(rng, pick(rng, [0, 4, 8])) * np.maximum(HZ, log_uniform(rng, 10, 1000)) ** -pick(rng, [0, 0.5, 1, 1.5], [2, 3, 3, 1])
    noise = rng.standard_normal(SIZE, np.float32)
    for _ in range(pick(rng, [0, rng.integers(1, 8)])):
        start, length = rng.integers(SAMPLES), int(log_uniform(rng, 0.01, 0.8) * RATE)
        noise[start:start + length] *= 1 + log_uniform(rng, 2, 20) * np.exp(-5 * np.arange(length) / length)
    noise = fft.irfft(fft.rfft(noise) * colour)[:SAMPLES]
    noise /= noise.std()
    if rng.random() < 0.3:
        phase, level = 2 * np.pi * pick(rng, [50, 60]) * np.arange(SAMPLES) / RATE, log_uniform(rng, 0.1, 4)
        for harmonic in range(1, rng.integers(2, 8)):
            noise += level * rng.random() / harmonic * np.sin(harmonic * phase + rng.uniform(0, 6))
    return noise / noise.std()


def compress(rng, audio):
    """A phone's automatic gain, or a mastering compressor."""
    pole = np.exp(-1 / (RATE * log_uniform(rng, 0.02, 0.4)))
    power = lfilter([1 - pole], [1, -pole], audio ** 2, zi=[np.mean(audio ** 2)])[0]
    return audio * (power + 0.01 * np.mean(audio ** 2) + 1e-12) ** -rng.uniform(0.1, 0.3)


def record(rng, stems, clean, passages=None):
    """Mixes (audio, gain in dB) pairs. The audio may be oversampled by a whole factor."""
    hall = rng.random() < 0.15
    dry = clean or not hall and rng.random() < 0.22
    decay, wet_db = (log_uniform(rng, 1.6, 8), rng.uniform(-7, 7)) if hall else (log_uniform(rng, 0.2, 1.9), rng.uniform(-18, 2))
    mix = np.zeros(len(HZ), np.complex64)
    room = 1 if dry else room_response(rng, decay, wet_db)
    for audio, gain_db in stems:
        oversampling = len(audio) // SAMPLES
        scale = 10 ** ((gain_db + rng.normal(0, 2.7)) / 20) / (audio.std() * oversampling + 1e-9)
        if passages:
            audio = audio * passages.gains(oversampling)
        spectrum = fft.rfft(audio.astype(np.float32), SIZE * oversampling)[:len(HZ)]
        if not clean:
            colour = equaliser(rng, rng.uniform(1, 4.5))
            spectrum *= colour * (np.linalg.norm(spectrum) / (np.linalg.norm(spectrum * colour) + 1e-9))
        mix += spectrum * scale * (room if dry or rng.random() < 0.5 else room_response(rng, decay, wet_db))
    whole = np.linalg.norm(mix)
    if rng.random() < 0.1:  # A small loudspeaker, or a telephone
        mix /= np.sqrt(1 + np.minimum(log_uniform(rng, 150, 600) / HZ, 50) ** pick(rng, [4, 8, 16]))
    elif not clean and rng.random() < 0.4:
        mix /= np.sqrt(1 + (log_uniform(rng, 30, 160) / HZ) ** 4)
    audio = fft.irfft(mix)[:SAMPLES] * (whole / (np.linalg.norm(mix) + 1e-9))
    if passages and passages.applause:
        audio[passages.loud] += applause(rng)[passages.loud] * 10 ** (passages.drop_db / 20)
    if not passages:
        audio /= audio.std() + 1e-12
        if not clean and rng.random() < 0.12:
            audio = compress(rng, audio)
            audio /= audio.std() + 1e-12
        if rng.random() < 0.06:
            audio = np.tanh(audio / (ceiling := rng.uniform(1.5, 6))) * ceiling
        elif rng.random() < 0.07:
            audio = np.clip(audio, -(ceiling := log_uniform(rng, 0.25, 2)), ceiling) / min(1, ceiling)
    if not stems or not clean and rng.random() < 0.85:
        audio = audio + room_noise(rng) * 10 ** (-rng.uniform(17, 62) / 20)
    top = pick(rng, [8000, rng.uniform(6800, 7800), rng.uniform(3400, 6000)], [6, 3, 1])
    audio = fft.irfft(fft.rfft(audio.astype(np.float32), SIZE) * np.clip((top + 150 - HZ) / 300, 0, 1))[:SAMPLES]
    return audio / np.abs(audio).max() * 10 ** (-rng.uniform(1, 6 if passages else 24) / 20), top
