"""Plays a part with FluidSynth, each note on a channel of its own so that it can bend alone."""
import ctypes
import ctypes.util
from functools import cache

import numpy as np

from .score import RATE, SAMPLES, SECONDS, pick

FONTS = ['/usr/share/sounds/sf2/FluidR3_GM.sf2', '/usr/share/sounds/sf2/MuseScore_General_Full.sf2']
OVERSAMPLING = 2  # FluidSynth does not filter when it lowers a sample's rate.
CHANNELS = 64
BEND_RANGE = 12
START_OFFSET, ATTACK, RELEASE = 0, 34, 38  # SoundFont generators

# General MIDI programs from 0, as (program, lowest note, highest note, weight). Left out are sounds whose pitch or
# onset is unclear: bells, pads in fifths, and organs with stops below the written pitch.
PROGRAMS = {
    'piano': [(0, 21, 108, 8), (1, 21, 108, 2), (2, 21, 108, 0.5), (3, 21, 108, 0.5)],
    'keys': [(6, 29, 89, 5), (4, 28, 100, 2), (5, 28, 100, 1), (7, 29, 89, 1), (11, 41, 96, 2), (12, 41, 96, 1),
             (46, 24, 100, 0.7), (20, 33, 92, 1), (21, 33, 92, 0.5), (45, 33, 92, 0.5)],
    'guitar': [(24, 36, 88, 4), (25, 36, 88, 5), (26, 36, 88, 2), (27, 36, 88, 2), (28, 36, 88, 0.7), (29, 36, 88, 0.7), (30, 36, 88, 0.7),
               (105, 40, 88, 0.4), (107, 40, 88, 0.3)],
    'bass': [(program, 22, 62, 1) for program in (32, 33, 34, 35, 36, 37, 38, 39)],
    'held': [(40, 55, 93, 5), (41, 48, 86, 2), (42, 36, 79, 3), (43, 28, 56, 1), (48, 30, 93, 1), (52, 40, 84, 1),
             (53, 40, 84, 2.5), (54, 40, 84, 0.5), (56, 52, 86, 2), (57, 36, 74, 1.5), (58, 26, 62, 1),
             (59, 52, 84, 0.4), (60, 36, 77, 2), (64, 54, 88, 1), (65, 48, 82, 2), (66, 42, 77, 3), (67, 34, 70, 1),
             (68, 56, 90, 1.5), (69, 50, 82, 1), (70, 32, 74, 4), (71, 48, 91, 4), (72, 72, 103, 1), (73, 58, 97, 3),
             (74, 58, 96, 0.7), (75, 56, 92, 0.4), (79, 58, 96, 0.3), (22, 52, 90, 0.5), (20, 33, 92, 0.5),
             (80, 24, 100, 0.3), (81, 24, 100, 0.3)],
    'pad': [(program, 30, 96, weight) for program, weight in (
        (48, 3), (49, 3), (50, 2), (51, 2), (52, 4), (53, 3), (54, 2), (89, 3), (90, 1), (91, 2), (92, 0.7), (94, 1),
        (95, 1), (61, 1.5), (62, 1), (63, 1), (20, 1), (21, 1), (18, 0.5))],
    'amplified': [(24, 36, 88, 1), (25, 36, 88, 3), (26, 36, 88, 3), (27, 36, 88, 4), (28, 36, 88, 1), (29, 36, 88, 2), (30, 36, 88, 2)],
    'toms': [(program, 0, 127, 1) for program in (116, 117, 118)],
    'drums': [(program, 0, 127, 1) for program in (0, 8, 16, 24, 25, 32, 40)],
}


@cache
def library():
    fluid = ctypes.CDLL(ctypes.util.find_library('fluidsynth'))
    for name in ('new_fluid_settings', 'new_fluid_synth', 'fluid_synth_get_sfont_by_id'):
        getattr(fluid, name).restype = ctypes.c_void_p
    settings = ctypes.c_void_p(fluid.new_fluid_settings())
    fluid.fluid_settings_setnum(settings, b'synth.sample-rate', ctypes.c_double(RATE * OVERSAMPLING))
    for name, value in (('reverb.active', 0), ('chorus.active', 0), ('midi-channels', CHANNELS), ('lock-memory', 0)):
        fluid.fluid_settings_setint(settings, f'synth.{name}'.encode(), value)
    synth = ctypes.c_void_p(fluid.new_fluid_synth(settings))
    fonts = [fluid.fluid_synth_sfload(synth, path.encode(), 0) for path in FONTS]
    if -1 in fonts:
        raise SystemExit(f'Cannot load {FONTS[fonts.index(-1)]}. training/README.md names its package.')
    return fluid, synth, fonts


def programs_for(part):
    low, high = min(note.midi for note in part.notes), max(note.midi for note in part.notes)
    return [entry for entry in PROGRAMS[part.kind] if entry[1] <= low + 1 and high - 1 <= entry[2]]


def play(rng, part):
    fluid, synth, fonts = library()
    options = programs_for(part)
    program, low, high, _ = pick(rng, options, [entry[3] for entry in options])
    font, drums, held = pick(rng, fonts), part.kind == 'drums', part.kind in ('held', 'pad')
    # Playing another key and bending it back moves the formants, which makes a new instrument of an old one.
    shift = 0 if drums else pick(rng, [0, rng.integers(-4, 5)], [1, 2])
    release = rng.uniform(-1800, 500) if held else rng.uniform(-700, 500)
    attack, drum_tuning = pick(rng, [0, rng.uniform(-2400, 0)], [1, 2]), rng.uniform(-2, 2) if drums else 0

    def control(channel, bend, expression):
        fluid.fluid_synth_pitch_bend(synth, channel, bend)
        fluid.fluid_synth_cc(synth, channel, 11, expression)

    def start(channel, note, key):
        fluid.fluid_synth_program_select(synth, channel, font, 128 if drums else 0, program)
        skipped = rng.uniform(1500, 5000) if note.slurred else 0
        for generator, value in ((START_OFFSET, skipped), (ATTACK, attack), (RELEASE, release)):
            fluid.fluid_synth_set_gen(synth, channel, generator, ctypes.c_float(value))
        fluid.fluid_synth_noteon(synth, channel, key, int(note.velocity))

    def stop(channel, key):
        fluid.fluid_synth_noteoff(synth, channel, key)

    for channel in range(CHANNELS):
        fluid.fluid_synth_pitch_wheel_sens(synth, channel, BEND_RANGE)
    events = []
    for count, note in enumerate(part.notes):
        channel, key = count % CHANNELS, int(np.clip(note.midi + shift, low, high))
        ages = np.arange(0, note.end - note.onset, 0.012) if note.moves else np.zeros(1)
        bends = 8192 + 8191 * (note.midi - key + note.bend(ages) + drum_tuning).clip(-BEND_RANGE, BEND_RANGE) / BEND_RANGE
        expressions = np.minimum(127, 100 * note.gain(ages) ** 0.5)
        events += [(note.onset + age, control, (channel, int(bend), int(expression)))
                   for age, bend, expression in zip(ages, bends, expressions)]
        events += [(note.onset, start, (channel, note, key)), (note.end, stop, (channel, key))]

    left, right = np.zeros((2, SAMPLES * OVERSAMPLING), np.float32)
    done = 0
    for time, action, arguments in sorted(events, key=lambda event: event[0]) + [(SECONDS, None, ())]:
        until = int(min(time, SECONDS) * RATE * OVERSAMPLING)
        if until > done:
            fluid.fluid_synth_write_float(synth, until - done, ctypes.c_void_p(left.ctypes.data), done, 1,
                                          ctypes.c_void_p(right.ctypes.data), done, 1)
            done = until
        if action:
            action(*arguments)
    fluid.fluid_synth_all_sounds_off(synth, -1)
    fluid.fluid_synth_system_reset(synth)
    # Voices ring on after a reset, and must not reach the next part.
    tail = np.ones(4096, np.float32)
    while tail.any():
        fluid.fluid_synth_write_float(synth, len(tail), *[ctypes.c_void_p(tail.ctypes.data), 0, 1] * 2)
    balance = rng.uniform(0.2, 0.8)
    return balance * left + (1 - balance) * right
