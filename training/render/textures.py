"""Random but musical material: a harmony, and the lines and accompaniments that are played over it."""
import numpy as np

from .score import SECONDS, Note, log_uniform, pick

SCALES = [(0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 11), (0, 2, 3, 5, 7, 9, 10)]


class Harmony:
    def __init__(self, rng, beat):
        self.beat = beat
        self.start = pick(rng, [0, rng.uniform(0, 0.5), rng.uniform(0.5, 2.5)], [3, 5, 2])
        self.stop = pick(rng, [SECONDS, rng.uniform(6.5, SECONDS)])
        self.bar = pick(rng, [1, 2, 3, 4])
        key, steps = rng.integers(12), pick(rng, SCALES)
        self.scale = [(key + step) % 12 for step in steps]
        richness = pick(rng, [0.1, 0.3, 0.9])
        self.chords = []
        for _ in range(128):
            root = pick(rng, range(7), [5, 2, 1, 3, 4, 2, 1])
            degrees = [0, 2, 4] + [degree for degree in (6, 8) if rng.random() < richness * (1 if degree == 6 else 0.4)]
            shift = rng.integers(12) if rng.random() < 0.12 else 0
            self.chords.append([(self.scale[(root + degree) % 7] + shift) % 12 for degree in degrees])
        self.rubato = rng.uniform(0, 0.25), rng.uniform(0, 6)
        self.beats = int((self.stop - self.start) / beat) + 1

    def time(self, beats):
        depth, phase = self.rubato
        return self.start + self.beat * (beats + depth * (np.sin(0.9 * beats + phase) - np.sin(phase)))

    def chord(self, beats):
        return self.chords[int(beats // self.bar) % len(self.chords)]

    def note(self, beats, length, midi, held=1.0, velocity=80):
        onset = self.time(beats)
        return Note(onset, onset + (self.time(beats + length) - onset) * held, int(midi), velocity)


def within(classes, low, high):
    return [midi for midi in range(low, high + 1) if midi % 12 in classes] or [low]


def near(rng, options, target, spread):
    return pick(rng, options, np.exp(-np.abs(np.array(options) - target) / spread) + 1e-9)


def chorale_voice(rng, harmony, low, high, is_bass, breaths):
    notes, midi, beats = [], rng.integers(low, high), 0
    while beats < harmony.beats:
        chord = harmony.chord(beats)
        midi = near(rng, within(chord[:1] if is_bass and rng.random() < 0.7 else chord, low, high), midi, 2)
        length = 2 if beats + 1 not in breaths and beats not in breaths and rng.random() < 0.15 else 1
        if length == 1 and rng.random() < 0.25:
            passing = near(rng, [m for m in within(harmony.scale, low - 2, high + 2) if m != midi], midi, 0.7)
            notes += [harmony.note(beats, 0.5, midi), harmony.note(beats + 0.5, 0.5, passing)]
        else:
            notes.append(harmony.note(beats, length, midi, 0.6 if beats in breaths else 1))
        beats += length
    return notes


def melody(rng, harmony, low, high, held=None, doubling=()):
    notes, midi, beats = [], rng.integers(low, high + 1), 0
    pace = pick(rng, [0.25, 1 / 3, 0.5, 1, 2], [3, 1, 4, 3, 1])
    while beats < harmony.beats:
        figure = pick(rng, ['steps', 'run', 'arpeggio', 'repeat', 'trill', 'rest', 'long'], [8, 3, 3, 1.5, 0.5, 1.5, 2])
        length = pace * pick(rng, [0.5, 1, 2], [2, 5, 1])
        while length * harmony.beat < 0.07:
            length *= 2
        if figure in ('rest', 'long'):
            length = pick(rng, [1, 2, 3, 4, 6], [4, 4, 2, 2, 1])
        touch = held or pick(rng, [1, rng.uniform(0.8, 1), rng.uniform(0.35, 0.8)], [5, 2, 2])
        direction = pick(rng, [-1, 1])
        scale = range(12) if rng.random() < 0.1 else harmony.scale
        for _ in range(1 if figure in ('rest', 'long') else rng.integers(2, 9)):
            options = within(harmony.chord(beats) if figure in ('arpeggio', 'long') else scale, low, high)
            ahead = [m for m in options if (m - midi) * direction > 0]
            if figure in ('steps', 'long'):
                midi = near(rng, options, midi + 2 * pick(rng, [-1, 1]), 2.2)
            elif figure != 'repeat' and ahead:
                midi = min(ahead, key=lambda m: abs(m - midi))
            if figure == 'trill' or not ahead:
                direction = -direction
            if figure != 'rest':
                notes.append(harmony.note(beats, length, midi, touch, 88))
                for interval in doubling:
                    other = midi + interval + (0 if interval % 12 == 0 or (midi + interval) % 12 in scale else -1)
                    notes.append(harmony.note(beats, length, other, touch, 76))
            beats += length
    return notes


def voicing(rng, chord, low, high, size):
    options = within(chord, low, high)
    if rng.random() < 0.6:
        first = rng.integers(max(1, len(options) - size + 1))
        return options[first:first + size]
    return sorted(rng.choice(options, min(size, len(options)), replace=False))


def accompaniment(rng, harmony, low, high):
    notes = []
    for bar in range(0, harmony.beats, harmony.bar):
        if bar == 0 or rng.random() < 0.15:
            style = pick(rng, ['held', 'pulse', 'oompah', 'broken', 'sweep'], [3, 3, 2, 3, 2])
            step = pick(rng, [0.5, 1]) if style in ('pulse', 'oompah') else pick(rng, [0.25, 1 / 3, 0.5])
            step *= 2 if step * harmony.beat < 0.09 else 1
            held = pick(rng, [rng.uniform(0.85, 1.05), rng.uniform(0.3, 0.8)], [3, 2])
            size, octaves = rng.integers(2, 5), rng.random() < 0.3
        chord = harmony.chord(bar)
        bass = within(chord[:1] if rng.random() < 0.7 else chord, low, low + 11)[0]
        basses = [bass, bass + 12] if octaves else [bass]
        upper = voicing(rng, chord, min(low + 10, high - 8), high, size)
        if style == 'held':
            notes += [harmony.note(bar, harmony.bar, m, max(held, 0.7), 68) for m in {*basses, *upper}]
            continue
        sweep = [bass] + within(chord, bass + 6, high + 7)
        order = rng.permutation([bass, *upper][1:])
        for count, beats in enumerate(np.arange(bar, bar + harmony.bar - 1e-6, step)):
            if style == 'pulse':
                midis = [] if rng.random() < 0.12 else {*upper, *(basses if count == 0 or octaves else [])}
            elif style == 'oompah':
                midis = basses if count == 0 and (harmony.bar > step or bar % 2 == 0) else upper
            elif style == 'broken':
                midis = basses if count == 0 else [order[count % len(order)]]
            else:
                midis = [(sweep + sweep[-2:0:-1])[count % max(1, 2 * len(sweep) - 2)]]
            notes += [harmony.note(beats, step, m, held, 66) for m in midis]
    return notes


def guitar_chords(rng, harmony):
    notes, strummed = [], rng.random() < 0.6
    step, spread, muted = pick(rng, [0.5, 1]), rng.uniform(0.003, 0.02), rng.random() < 0.3
    for count, beats in enumerate(np.arange(0, harmony.beats, step)):
        if beats % harmony.bar == 0:
            fret = pick(rng, [0, rng.integers(9)])
            strings = (40, 45, 50, 55, 59, 64)[rng.integers(3):rng.integers(5, 7)]
            shape = [within(harmony.chord(beats), open + fret, open + fret + 4)[0] for open in strings]
        if rng.random() < 0.25:
            continue
        struck = shape[::1 if count % 2 == 0 else -1][:rng.integers(3, 7)] if strummed else [pick(rng, shape)]
        for order, midi in enumerate(struck):
            note = harmony.note(beats, step * 0.6 if muted else harmony.bar - beats % harmony.bar, midi, 0.97)
            note.onset += order * spread
            notes.append(note)
    return notes


def scattered(rng, harmony, low, high):
    """Notes and clusters with no key, so that the network cannot rely on harmony."""
    notes, time, pace, size = [], harmony.start, log_uniform(rng, 0.2, 1.2), pick(rng, [1, 1, 3, 5])
    while time < harmony.stop:
        centre, length = rng.integers(low, high + 1), pace * log_uniform(rng, 0.3, 3)
        for count in range(rng.integers(1, size + 1)):
            midi = centre + (rng.integers(-14, 15) if count else 0)
            if low <= midi <= high:
                notes.append(Note(time, time + length, int(midi)))
        time += pick(rng, [length, pace, length + rng.uniform(0, 0.3)])
    return notes


def long_chords(rng, harmony, low, high):
    notes, beats, size = [], 0, rng.integers(1, 6)
    while beats < harmony.beats:
        length = max(1, round(log_uniform(rng, 1, 9) / harmony.beat))
        chord, held = harmony.chord(beats), pick(rng, [1, rng.uniform(0.7, 0.97)])
        notes += [harmony.note(beats, length, midi, held) for midi in voicing(rng, chord, low, high, size)]
        beats += length
    return notes


def long_line(rng, harmony, low, high):
    notes, time = [], harmony.start
    while time < harmony.stop:
        length = log_uniform(rng, 0.5, 4)
        notes.append(Note(time, time + length, int(rng.integers(low, high + 1))))
        time += length + pick(rng, [0, rng.uniform(0.05, 0.5)])
    return notes


def open_chords(rng, harmony, low, high, longest=3):
    """Each note of the chord once, and only sometimes an octave, so that an overtone is seldom a note."""
    notes, time = [], harmony.start
    while time < harmony.stop:
        length, chord = log_uniform(rng, 0.5, longest), harmony.chord(rng.integers(100))
        midis = {pick(rng, within([pitch_class], low, high)) for pitch_class in chord if rng.random() < 0.9}
        doubled = {midi + 12 for midi in midis if rng.random() < 0.08}
        notes += [Note(time, time + length, int(midi)) for midi in sorted(midis | doubled)]
        time += length + pick(rng, [0, rng.uniform(0, 0.4)], [1, 2])
    return notes


def tom_solo(rng, harmony):
    keys, step = [41, 43, 45, 47, 48, 50, 36, 38, 42, 49], pick(rng, [0.25, 0.5, 1])
    return [harmony.note(beats, step, pick(rng, keys), 1, rng.uniform(70, 125))
            for beats in np.arange(0, harmony.beats, step) if rng.random() < 0.8]


def repeated_notes(rng, harmony, low, high, longest=0.4):
    notes, time = [], harmony.start
    while time < harmony.stop:
        midi, period = int(rng.integers(low, high + 1)), log_uniform(rng, 0.11, longest)
        gap = rng.uniform(0.015, min(0.08, 0.4 * period))
        for _ in range(rng.integers(3, 14)):
            notes.append(Note(time, time + period - gap, midi))
            time += period
        time += pick(rng, [0, rng.uniform(0, 0.5)])
    return notes


def power_chords(rng, harmony):
    notes, beats, intervals = [], 0, pick(rng, [(0, 7, 12), (0, 7), (0, 5)], [6, 3, 0.5])
    spread, held = rng.uniform(0, 0.008), rng.uniform(0.6, 0.98)
    while beats < harmony.beats:
        root, length = pick(rng, within(harmony.scale, 38, 55)), pick(rng, [0.5, 1, 2, 4], [3, 4, 2, 1])
        for _ in range(rng.integers(1, 4)):
            for order, interval in enumerate(intervals):
                notes.append(harmony.note(beats, length, root + interval, held, 95))
                notes[-1].onset += order * spread
            beats += length
    return notes


def song(rng, harmony, low):
    """A line that is slow enough for words, often with several on one pitch."""
    notes, beats, midi, repeats = [], 0, low + 6, rng.uniform(0.05, 0.4)
    while beats < harmony.beats:
        length = pick(rng, [0.25, 0.5, 1, 1.5, 2, 3], [1, 5, 6, 1, 1.5, 0.5])
        length *= 2 if length * harmony.beat < 0.15 else 1
        if rng.random() > repeats:
            midi = near(rng, [other for other in within(harmony.scale, low, low + 15) if other != midi], midi, 2.2)
        if rng.random() < 0.93 and length * harmony.beat >= 0.15:
            notes.append(harmony.note(beats, length, midi, pick(rng, [1, rng.uniform(0.55, 0.9)], [4, 1])))
        beats += length
    return notes


def drum_pattern(rng, harmony):
    notes, step = [], pick(rng, [0.25, 1 / 3, 0.5])
    keys = [pick(rng, [35, 36]), pick(rng, [37, 38, 39, 40]), pick(rng, [42, 44, 46, 51, 59, 69, 70]),
            pick(rng, [41, 43, 45, 47, 48, 49, 52, 53, 54, 55, 57, 61, 64])]
    for key, chance in zip(keys, (0.3, 0.3, 0.8, 0.08)):
        notes += [harmony.note(beats, step, key, 1, rng.uniform(45, 115))
                  for beats in np.arange(0, harmony.beats, step) if rng.random() < chance]
    for fill in rng.uniform(0, harmony.beats, pick(rng, [0, 1, 4])):
        notes += [harmony.note(int(fill) + step * stroke, step, pick(rng, [41, 43, 45, 47, 48, 50]), 1, rng.uniform(70, 120))
                  for stroke in range(rng.integers(2, 9))]
    return notes
