"""Chooses an ensemble, gives it material, and performs that with human timing, dynamics and intonation."""
from dataclasses import replace

import numpy as np

from . import textures
from .score import SECONDS, Part, log_uniform, pick


def keyboard(rng, harmony, kind):
    low = int(np.clip(rng.normal(39, 7), 21 if kind == 'piano' else 33, 55))
    split = low + rng.integers(19, 30)
    top = min(split + rng.integers(14, 28), 108 if kind == 'piano' else 89)
    if rng.random() < 0.25:
        notes = textures.melody(rng, harmony, low, split) + textures.melody(rng, harmony, split - 4, top)
        if rng.random() < 0.5:
            notes += textures.melody(rng, harmony, split - 10, split + 8)
    else:
        doubling = pick(rng, [(), (-12,), (-3,), (-8,), (-3, -8), (-5, -12)], [8, 2, 1, 1, 1, 1])
        notes = textures.accompaniment(rng, harmony, low, split)
        notes += textures.melody(rng, harmony, split, top, doubling=doubling)
    return Part(kind, notes)


def chorale(rng, harmony):
    harmony.bar, shift = 1, pick(rng, [0, rng.integers(-5, 8)])
    breaths = set(range(rng.integers(3, 12), harmony.beats, 8))
    ranges = [(40, 59), (50, 67), (55, 72), (60, 80)]
    voices = [textures.chorale_voice(rng, harmony, low + shift, high + shift, low == 40, breaths)
              for low, high in ranges if rng.random() < 0.93]
    if rng.random() < 0.15:
        return [Part(pick(rng, ['piano', 'keys']), sum(voices, []))]
    return [Part('held', voice) for voice in voices]


def soloist(rng, harmony):
    low = pick(rng, [rng.integers(34, 50), rng.integers(50, 66), rng.integers(66, 76)], [3, 6, 1])
    return Part('held', textures.melody(rng, harmony, low, low + 20))


def guitarist(rng, harmony):
    if rng.random() < 0.5:
        return Part('guitar', textures.guitar_chords(rng, harmony))
    low = rng.integers(40, 60)
    return Part('guitar', textures.melody(rng, harmony, low, low + 22, pick(rng, [None, None, 1.6])))


def band(rng, harmony):
    backing = pick(rng, ['piano', 'keys', 'guitar', 'held'], [6, 1, 2, 1])
    if backing == 'guitar':
        parts = [Part(backing, textures.guitar_chords(rng, harmony))]
    elif backing == 'piano' and rng.random() < 0.5:
        parts = [keyboard(rng, harmony, backing)]
    else:
        parts = [Part(backing, textures.accompaniment(rng, harmony, rng.integers(34, 46), rng.integers(62, 76)))]
    parts[0].gain_db = rng.uniform(-7, 2)
    parts += [soloist(rng, harmony) for _ in range(rng.integers(1, 3))]
    if rng.random() < 0.25:
        parts.append(Part('bass', textures.melody(rng, harmony, 28, 50)))
    if rng.random() < 0.45:
        parts.append(Part('drums', textures.drum_pattern(rng, harmony), rng.uniform(-10, 1)))
    return parts


def study(rng, harmony):
    kind, low, high = pick(rng, [('piano', 21, 108), ('piano', 21, 45), ('piano', 84, 108), ('keys', 36, 89),
                                 ('held', 21, 108), ('held', 40, 84), ('guitar', 40, 84), ('bass', 24, 55)],
                           [3, 0.5, 0.7, 1, 3, 2, 1, 0.5])
    return [Part(kind, textures.scattered(rng, harmony, low, high))]


def single_line(rng, harmony):
    harmony.beat *= 1.5
    low = rng.integers(36, 72)
    return [Part(pick(rng, ['piano', 'keys', 'guitar', 'held'], [2, 1, 2, 4]), textures.melody(rng, harmony, low, low + 16))]


def test_tones(rng, harmony):
    low = pick(rng, [rng.integers(21, 40), rng.integers(40, 89)], [1, 2])
    material = pick(rng, [textures.scattered, textures.melody, textures.accompaniment], [3, 2, 1])
    return [Part('tone', material(rng, harmony, low, low + 20))]


def singer(rng, harmony):
    return Part('voice', textures.song(rng, harmony, pick(rng, [rng.integers(41, 51), rng.integers(53, 66)], [2, 3])))


def accompanied_singer(rng, harmony):
    backing = keyboard(rng, harmony, 'piano') if rng.random() < 0.5 else Part('guitar', textures.guitar_chords(rng, harmony))
    backing.gain_db = -3
    return [singer(rng, harmony), backing]


def pad(rng, harmony, kind='pad'):
    low = rng.integers(38, 60)
    return Part(kind, textures.long_chords(rng, harmony, low, low + rng.integers(14, 28)))


def electric_guitarist(rng, harmony):
    if rng.random() < 0.7:
        return Part('amplified', textures.power_chords(rng, harmony))
    low = rng.integers(40, 62)
    return Part('amplified', textures.melody(rng, harmony, low, low + 20))


def pop_band(rng, harmony):
    def comping(rng, harmony):
        return Part(pick(rng, ['piano', 'keys', 'guitar']), textures.accompaniment(rng, harmony, rng.integers(42, 54), rng.integers(66, 80)))

    players = [comping, guitarist, pad, electric_guitarist, soloist]
    parts = [players[index](rng, harmony) for index in rng.choice(5, rng.integers(2, 4), False, [0.3, 0.25, 0.25, 0.07, 0.13])]
    parts.append(Part('bass', textures.melody(rng, harmony, 26, 48)))
    if rng.random() < 0.5:
        parts.append(Part('drums', textures.drum_pattern(rng, harmony), rng.uniform(-8, 2)))
    return parts


def repeats(rng, harmony):
    low = rng.integers(40, 76)
    return [Part(pick(rng, ['held', 'piano', 'guitar'], [6, 1, 1]), textures.repeated_notes(rng, harmony, low, low + 14))]


def lowest_keys(rng, harmony):
    harmony.beat *= 1.6
    return [Part('piano', textures.melody(rng, harmony, 21, rng.integers(32, 42)))]


ENSEMBLES = [
    (12, lambda rng, harmony: [singer(rng, harmony)]),
    (3, accompanied_singer),
    (6, lambda rng, harmony: [pad(rng, harmony)]),
    (2.5, lambda rng, harmony: [pad(rng, harmony, 'tone')]),
    (4, lambda rng, harmony: [electric_guitarist(rng, harmony)]),
    (10, pop_band),
    (3, repeats),
    (2.5, lowest_keys),
    (7, single_line),
    (5, test_tones),
    (34, lambda rng, harmony: [keyboard(rng, harmony, 'piano')]),
    (6, lambda rng, harmony: [keyboard(rng, harmony, 'keys')]),
    (20, chorale),
    (20, band),
    (4, lambda rng, harmony: [soloist(rng, harmony) for _ in range(rng.integers(2, 4))]),
    (4, lambda rng, harmony: [soloist(rng, harmony)]),
    (10, lambda rng, harmony: [guitarist(rng, harmony)]),
    (8, study),
    (3, lambda rng, harmony: [Part('drums', textures.drum_pattern(rng, harmony))]),
    (4, lambda rng, harmony: []),
]


def repeats_on_a_held_instrument(rng, harmony):
    low = rng.integers(45, 80)
    return [Part('held', textures.repeated_notes(rng, harmony, low, low + 12, 0.26))]


def steady_chords(rng, harmony):
    low = rng.integers(38, 60)
    return [Part('tone', textures.open_chords(rng, harmony, low, low + rng.integers(16, 28)))]


# What the network learns slowly from the mix above, because it is rare there.
HARD_ENSEMBLES = [
    (20, repeats_on_a_held_instrument),
    (22, lambda rng, harmony: [pad(rng, harmony)]),
    (17, steady_chords),
    (24, lambda rng, harmony: [Part('amplified', textures.power_chords(rng, harmony))]),
    (13, lambda rng, harmony: [Part(pick(rng, ['drums', 'toms'], [3, 1]), textures.tom_solo(rng, harmony))]),
    (12, lambda rng, harmony: [singer(rng, harmony)]),
    (10, lowest_keys),
]


def long_notes(rng, harmony, kind='held', **manner):
    low = rng.integers(48, 80)
    return [Part(kind, textures.long_line(rng, harmony, low, low + 12), **manner)]


def pulsing(ensemble, chance=1):
    return lambda rng, harmony: [replace(part, pulses=part.kind == 'held' and rng.random() < chance) for part in ensemble(rng, harmony)]


def repeats_on_a_wind_instrument(rng, harmony):
    low = rng.integers(58, 78)
    return [Part('held', textures.repeated_notes(rng, harmony, low, low + 12, pick(rng, [0.22, 1], [5, 1])))]


def restruck_strings(rng, harmony):
    low = rng.integers(36, 70)
    notes = textures.repeated_notes(rng, harmony, low, low + 12, 0.25)
    return [Part(pick(rng, ['piano', 'guitar']), [replace(note, rings_until=note.onset + 0.3) for note in notes])]


# Notes that waver in loudness or pitch but stay one note, beside the true repeats that they resemble.
WAVERING_ENSEMBLES = [
    (34, pulsing(long_notes)),
    (8, pulsing(lambda rng, harmony: [soloist(rng, harmony)])),
    (8, pulsing(lambda rng, harmony: [pad(rng, harmony, 'held')])),
    (8, pulsing(chorale, 0.6)),
    (6, pulsing(band)),
    (14, lambda rng, harmony: long_notes(rng, harmony, pick(rng, ['tone', 'held']), vibrato=rng.uniform(0.3, 0.9))),
    (30, pulsing(repeats_on_a_wind_instrument, 0.2)),
    (8, restruck_strings),
]


def tremolo(rng, harmony, kind):
    low = rng.integers(*{'guitar': (45, 70), 'keys': (48, 76), 'piano': (36, 76), 'bass': (28, 42)}[kind])
    notes = textures.repeated_notes(rng, harmony, low, low + 12, pick(rng, [0.16, 0.3], [2, 1]))
    ringing = rng.random() < 0.75
    return Part(kind, [replace(note, rings_until=note.onset + 0.3 * ringing) for note in notes])


def accompanied_tremolo(rng, harmony):
    backing = Part(pick(rng, ['guitar', 'piano']), textures.accompaniment(rng, harmony, rng.integers(40, 46), 60), -3)
    return [tremolo(rng, harmony, pick(rng, ['guitar', 'keys'])), backing]


# A string or bar that is struck again while it rings hardly grows louder, and could be taken for a loop's seam.
RESTRUCK_ENSEMBLES = [
    (46, lambda rng, harmony: [tremolo(rng, harmony, 'guitar')]),
    (26, lambda rng, harmony: [tremolo(rng, harmony, 'keys')]),
    (8, lambda rng, harmony: [tremolo(rng, harmony, 'piano')]),
    (10, lambda rng, harmony: [tremolo(rng, harmony, 'bass')]),
    (10, accompanied_tremolo),
]


def undoubled(rng, harmony, kind):
    low = rng.integers(41, 57)
    return [Part(kind, textures.open_chords(rng, harmony, low, low + rng.integers(18, 28), 6))]


# Most chords above double their bass, which teaches the network to hear an octave in a strong second partial.
UNDOUBLED_ENSEMBLES = [
    (7, lambda rng, harmony: undoubled(rng, harmony, 'pad')),
    (3, lambda rng, harmony: undoubled(rng, harmony, 'held')),
]
MIXES = {'usual': ENSEMBLES, 'hard': HARD_ENSEMBLES, 'wavering': WAVERING_ENSEMBLES, 'restruck': RESTRUCK_ENSEMBLES,
         'undoubled': UNDOUBLED_ENSEMBLES}


def perform(rng, part, harmony, tuning):
    held = part.kind in ('held', 'pad', 'voice', 'tone')
    looseness = pick(rng, [0, rng.uniform(0, 0.03 if held else 0.012)], [1, 7])
    level, unevenness, arch = rng.uniform(-25, 15), rng.uniform(2, 11), rng.uniform(0, 18)
    delays = {}
    for note in part.notes:
        # A note's end and the next one's start move together, so that a legato line stays joined.
        for edge in ('onset', 'offset'):
            time = getattr(note, edge)
            key = (round(time, 3), 0 if held else note.midi)
            setattr(note, edge, max(0, time + delays.setdefault(key, rng.normal(0, looseness) if time else 0)))
        if not held:
            note.offset += rng.normal(0, 0.015)
        note.offset = max(note.offset, note.onset + (0.07 if held else 0.045))
        note.velocity = np.clip(note.velocity + level + arch * np.sin(note.onset + level) + rng.normal(0, unevenness),
                                40 if held else 24, 125)
    part.notes = sorted((note for note in part.notes if note.onset < harmony.stop - 0.05), key=lambda note: note.onset)
    if not part.pitched:
        return
    if part.kind == 'piano' and rng.random() < 0.45:
        every = harmony.bar * (2 if harmony.bar * harmony.beat < 0.6 else 1)
        for bar in range(0, harmony.beats + every, every):
            down, up = harmony.time(bar) + 0.1, harmony.time(bar + every) + rng.uniform(-0.08, 0.05)
            for note in part.notes if rng.random() < 0.85 else []:
                if down < note.offset < up:
                    note.rings_until = up
    separate_repeats(rng, part)
    intone(rng, part, tuning)


def separate_repeats(rng, part):
    latest, gap = {}, log_uniform(rng, 0.01, 0.08)
    for note in list(part.notes):
        before = latest.get(note.midi)
        if before and note.onset - before.onset < 0.09:
            part.notes.remove(note)
            continue
        if before:
            before.offset = min(before.offset, max(note.onset - gap, before.onset + 0.05))
            before.rings_until = min(before.rings_until, note.onset)
        latest[note.midi] = note


def intone(rng, part, tuning):
    free = rng.random() < {'held': 0.88, 'pad': 0.2, 'voice': 1, 'tone': 0.25}.get(part.kind, 0) or part.vibrato > 0
    fretted = part.kind in ('guitar', 'amplified', 'bass')
    error = rng.uniform(0.02, 0.13) if free else pick(rng, [0, rng.uniform(0, 0.06)], [1, 3])
    if part.kind == 'voice':
        error = rng.uniform(0.08, 0.4)
    vibrato = part.vibrato or (pick(rng, [0, rng.uniform(0.04, 0.3), rng.uniform(0.3, 1)], [5, 4, 1.7]) if free else 0)
    rate, slurs, glides = rng.uniform(4.5, 7), pick(rng, [0, 0.5, 0.9]), pick(rng, [0, 0.3, 0.8], [3, 2, 1])
    before = None
    for note in part.notes:
        note.detune = float(np.clip(tuning + rng.normal(0, error), -0.48, 0.48))
        note.phase = rng.uniform(0, 2 * np.pi)
        step = before.midi - note.midi if before and abs(note.onset - before.offset) < 0.03 else 0
        if free:
            note.vibrato, note.vibrato_hz = vibrato * rng.uniform(0.5, 1.2), rate * rng.uniform(0.93, 1.07)
            note.vibrato_delay, note.drift = rng.uniform(0.05, 0.4), rng.uniform(0, 0.6) * error
            if part.vibrato and rng.random() < 0.5:  # A synthesiser's vibrato is there from the start.
                note.vibrato_delay = 0.01
            note.swell, note.slurred = rng.normal(0, 4), step != 0 and rng.random() < slurs
            if rng.random() < glides:
                note.glide = float(np.clip(step / 2, -1.5, 1.5)) if note.slurred else rng.normal(-0.3, 0.4)
                note.glide_time = rng.uniform(0.012, 0.05)
        elif fretted:
            note.slurred = 0 < abs(step) <= 3 and rng.random() < 0.3 * slurs
            if rng.random() < 0.3 * glides:
                note.vibrato, note.vibrato_delay = rng.uniform(0.05, 0.3), 0.3
            note.glide, note.glide_time = rng.uniform(0, 0.15) * glides, 0.08
        before = note


def compose(rng, mix):
    weights, ensembles = zip(*MIXES[mix])
    ensemble = pick(rng, ensembles, weights)
    harmony = textures.Harmony(rng, log_uniform(rng, 0.4, 1.1) if ensemble is chorale else log_uniform(rng, 0.28, 0.95))
    parts = ensemble(rng, harmony)
    tuning = pick(rng, [0, rng.normal(0, 0.06), rng.uniform(-0.4, 0.4)], [0.6, 3, 0.9])
    for part in parts:
        perform(rng, part, harmony, tuning)
        part.notes = [note for note in part.notes if 21 <= note.midi <= 108 and note.onset < SECONDS - 0.05]
    return [part for part in parts if part.notes]
