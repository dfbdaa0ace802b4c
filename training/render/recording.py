"""What happens between the instruments and the file: rooms, microphones, band limits and noise."""
import numpy as np
from scipy import fft

from .score import RATE, SAMPLES, log_uniform, pick

SIZE = 196608  # A clip and its longest echo.
HZ = np.maximum(fft.rfftfreq(SIZE, 1 / RATE), 1).astype(np.float32)
OCTAVES = np.log2(HZ)


def equaliser(rng, depth_db):
    knots = np.linspace(4.5, 13, rng.integers(5, 16))
    gains = rng.normal(0, depth_db, len(knots)) + rng.normal(0, depth_db / 2.5) * np.maximum(knots - 8, -1)
    return np.exp(np.interp(OCTAVES, knots, gains * np.log(10) / 20).astype(np.float32))


def room_response(rng, decay, wet_db):
    time = np.arange(int(min(decay, 2) * RATE)) / RATE
    white = rng.normal(0, 1, len(time))
    dark = np.convolve(white, np.hanning(9), 'same') / 1.7
    tail = (dark * 10 ** (-3 * time / decay) + 0.6 * white * 10 ** (-6 * time / decay)) * np.minimum(1, time / 0.02)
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


def record(rng, stems, clean):
    """Mixes (audio, gain in dB) pairs. The audio may be oversampled by a whole factor."""
    dry, decay, wet_db = clean or rng.random() < 0.15, log_uniform(rng, 0.2, 1.9), rng.uniform(-16, 2)
    mix = np.zeros(len(HZ), np.complex64)
    for audio, gain_db in stems:
        spectrum = fft.rfft(audio, SIZE * (len(audio) // SAMPLES))[:len(HZ)]
        if not clean:
            spectrum *= equaliser(rng, rng.uniform(1, 4.5))
        if not dry:
            spectrum *= room_response(rng, decay, wet_db)
        mix += spectrum / (np.linalg.norm(spectrum) + 1e-9) * 10 ** ((gain_db + rng.normal(0, 2.7)) / 20)
    if not clean and rng.random() < 0.4:
        mix /= np.sqrt(1 + (log_uniform(rng, 30, 160) / HZ) ** 4)
    audio = fft.irfft(mix)[:SAMPLES]
    audio /= audio.std() + 1e-12
    if not clean and rng.random() < 0.08:
        audio = np.tanh(audio / (ceiling := rng.uniform(2, 6))) * ceiling
    if not stems or not clean and rng.random() < 0.9:
        audio = audio + room_noise(rng) * 10 ** (-rng.uniform(17, 60) / 20)
    top = pick(rng, [8000, rng.uniform(6800, 7800), rng.uniform(3400, 6000)], [6, 3, 1])
    audio = fft.irfft(fft.rfft(audio, SIZE) * np.clip((top + 150 - HZ) / 300, 0, 1))[:SAMPLES]
    return audio / np.abs(audio).max() * 10 ** (-rng.uniform(1, 24) / 20), top
