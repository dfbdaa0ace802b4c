"""Renders the scores on which the values of robertson-2009 are chosen, and five others on which it is scored.

Needs FluidSynth, Debian's three General MIDI SoundFonts, and `pip install music21 mido`, whose corpus has the scores.
Each piece becomes NAME.wav beside NAME.mid, which `pitchpatch eval` and `tune` take as its truth.
"""
import argparse
import random
import subprocess
from pathlib import Path

import mido
from music21 import corpus

FONTS = {'fluid': 'FluidR3_GM', 'musescore': 'MuseScore_General_Full', 'tim': 'TimGM6mb'}
HARPSICHORD = 6
OTHER_PROGRAMS = [0, 24, 25, 0, 71, 4, 40]  # Piano, two guitars, clarinet, electric piano and violin.
TICKS_PER_SECOND = 960  # At MIDI's default tempo and mido's default resolution.

# Quarter notes a minute.
CHOSEN_ON = {
    'bach/bwv1.6': 76, 'bach/bwv7.7': 84, 'bach/bwv26.6': 92, 'bach/bwv57.8': 100,
    'chopin/mazurka06-2': 150, 'handel/rinaldo/Lascia_chio_pianga': 80, 'haydn/opus1no1/movement1': 140,
    'haydn/opus1no1/movement3': 44, 'haydn/opus1no1/movement5': 110, 'joplin/maple_leaf_rag': 80,
    'mozart/k80/movement1': 54, 'mozart/k155/movement2': 80, 'mozart/k156/movement1': 100,
    'schumann_clara/polonaise_op1n1': 84,
}
SCORED_ON = {
    'bach/bwv846': 72, 'bach/bwv66.6': 84, 'corelli/opus3no1/1grave': 66, 'cpebach/h186': 60,
    'mozart/k545/movement1_exposition': 120,
}


def perform(name: str, tempo: float, seconds: float) -> list[tuple[float, float, int, int]]:
    """Onset, offset, key and velocity, with a player's unevenness. A key that two voices share is struck once."""
    rng, beat, lengths = random.Random(name), 60 / tempo, {}
    for part in corpus.parse(name).parts:
        for chord in part.stripTies().flatten().notes:
            for pitch in chord.pitches:
                strike = (float(chord.offset) * beat, pitch.midi)
                lengths[strike] = max(lengths.get(strike, 0), float(chord.quarterLength) * beat)
    notes, next_onsets = [], {}
    for (start, key), length in sorted(lengths.items(), reverse=True):
        onset = 0.3 + start + rng.gauss(0, 0.008)
        offset = min(onset + length * rng.uniform(0.75, 1), next_onsets.get(key, seconds) - 0.03)
        if offset - onset >= 0.04:
            notes.append((onset, offset, key, rng.randint(55, 90)))
            next_onsets[key] = onset
    return notes


def render(stem: Path, notes: list[tuple[float, float, int, int]], font: str, program: int) -> None:
    events = sorted(event for onset, offset, key, velocity in notes for event in [(onset, key, velocity), (offset, key, 0)])
    track, now = mido.MidiTrack([mido.Message('program_change', program=program)]), 0
    for time, key, velocity in events:
        tick = round(time * TICKS_PER_SECOND)
        track.append(mido.Message('note_on', note=key, velocity=velocity, time=tick - now))
        now = tick
    stem.parent.mkdir(parents=True, exist_ok=True)
    mido.MidiFile(tracks=[track]).save(f'{stem}.mid')
    subprocess.run(['fluidsynth', '-niq', '-o', 'synth.dynamic-sample-loading=1', '-r', '44100', '-F', f'{stem}.wav',
                    f'/usr/share/sounds/sf2/{FONTS[font]}.sf2', f'{stem}.mid'], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('folder', type=Path)
    folder, fonts = parser.parse_args().folder, list(FONTS)
    for at, (name, tempo) in enumerate(CHOSEN_ON.items()):
        notes, stem = perform(name, tempo, 25), name.replace('/', '-')
        font = fonts[at % len(fonts)]
        render(folder / 'choose' / f'harpsichord-{font}' / stem, notes, font, HARPSICHORD)
        if at % 2 == 0:
            render(folder / 'choose' / 'others' / stem, notes, fonts[(at + 1) % len(fonts)], OTHER_PROGRAMS[at // 2])
    for name, tempo in SCORED_ON.items():
        notes = perform(name, tempo, 60)
        for font in fonts:
            render(folder / 'score' / f'harpsichord-{font}' / name.replace('/', '-'), notes, font, HARPSICHORD)


main()
