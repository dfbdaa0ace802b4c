"""What players put between an instrument and the room. The audio may be oversampled by a whole factor."""
import numpy as np
from scipy import fft
from scipy.signal import butter, lfilter, resample_poly

from .score import RATE, SAMPLES, hz_of, log_uniform, pick


def chorus(rng, audio):
    """Adds copies that are detuned by some cents, through slowly moving delays."""
    rate = RATE * len(audio) // SAMPLES
    places, result = np.arange(len(audio)), audio.copy()
    for _ in range(rng.integers(1, 4)):
        hz, cents = log_uniform(rng, 0.15, 3), log_uniform(rng, 3, 20)
        depth = min(0.012, cents / 1731 / (2 * np.pi * hz))
        delay = depth + rng.uniform(0.001, 0.012) + depth * np.sin(2 * np.pi * hz / rate * places[::64] + rng.uniform(0, 6))
        result += rng.uniform(0.5, 1) * np.interp(places - rate * np.interp(places, places[::64], delay), places, audio, 0)
    return result


def tremolo(rng, audio):
    rate = RATE * len(audio) // SAMPLES
    return audio * (1 + rng.uniform(0.1, 0.4) * np.sin(2 * np.pi * rng.uniform(3, 7) / rate * np.arange(len(audio), dtype=np.float32)))


def breath_vibrato(rng, audio, fundamental):
    """Each partial pulses by a depth and a phase of its own, the upper ones most. At a repeated note, all dip together."""
    rate = RATE * len(audio) // SAMPLES
    time = np.arange(len(audio), dtype=np.float32) / rate
    looped = rng.random() < 0.6
    turn = 2 * np.pi * (log_uniform(rng, 3.5, 9) if looped else rng.uniform(3.8, 7)) * time
    turn += 0 if looped else rng.uniform(0, 2) * np.sin(rng.uniform(1, 4) * time)
    knots = np.linspace(-2, 6, 25)  # Octaves above the fundamental
    depths = np.interp(knots, [0, 1.7], [rng.uniform(0.03, 0.2), rng.uniform(0.2, 0.8)]) * rng.uniform(0.3, 1.3, len(knots))
    swings = np.minimum(depths, 0.9) * np.exp(1j * rng.normal(0, pick(rng, [1, 3]), len(knots)))
    swing = np.interp(np.log2(np.maximum(fft.rfftfreq(len(audio), 1 / rate), 1) / fundamental), knots, swings)
    spectrum = fft.rfft(audio)
    audio = audio + np.sin(turn) * fft.irfft(spectrum * swing.real) + np.cos(turn) * fft.irfft(spectrum * swing.imag)
    return loop_seams(rng, audio, turn / (2 * np.pi) + rng.random(), rate / fundamental) if looped else audio


def loop_seams(rng, audio, loops, period):
    """A cheap sampler repeats one pulse of a note, and its wave jumps a little at each seam. That click is no attack."""
    places, ramp = np.arange(len(audio)), loops % 1 - 0.5
    jump = period * log_uniform(rng, 0.005, 0.12) * pick(rng, [-1, 1])
    return np.interp(places + jump * ramp, places, audio) * (1 + rng.normal(0, 0.08) * ramp)


def amplifier(rng, audio):
    """Overdrive, whose sum and difference tones fill in the harmonics of a note below a chord, and a loudspeaker."""
    if len(audio) == SAMPLES:
        audio = resample_poly(audio, 2, 1)
    audio = lfilter(*butter(1, log_uniform(rng, 15, 400), 'high', fs=2 * RATE), audio)
    if rng.random() < 0.35:  # The guitar's tone control, or its neck pickup
        audio = lfilter(*butter(2, log_uniform(rng, 300, 2000), fs=2 * RATE), audio)
    bias = pick(rng, [0, rng.uniform(0, 0.6)])
    driven = audio / (np.abs(audio).max() + 1e-9) * log_uniform(rng, 3, 80) + bias
    audio = np.tanh(driven) - np.tanh(bias) if rng.random() < 0.75 else np.clip(driven, -1, 1) - bias
    speaker = butter(2, [log_uniform(rng, 20, 110), log_uniform(rng, 2500, 7500)], 'band', fs=2 * RATE)
    return lfilter(*speaker, audio).astype(np.float32)


def apply(rng, part, audio):
    kind = part.kind
    if part.pulses:
        audio = breath_vibrato(rng, audio, hz_of(np.median([note.midi for note in part.notes])))
    if kind == 'amplified':
        audio = amplifier(rng, audio)
    if rng.random() < {'pad': 0.65, 'keys': 0.15, 'guitar': 0.1, 'amplified': 0.1, 'held': 0.04, 'tone': 0.08}.get(kind, 0):
        audio = chorus(rng, audio)
    if rng.random() < {'pad': 0.1, 'keys': 0.08}.get(kind, 0):
        audio = tremolo(rng, audio)
    return audio
