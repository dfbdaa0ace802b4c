import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openAnnotation, openTruth } from '../../cli/scoring/annotation-file.ts';
import { findPairs } from '../../cli/scoring/pairs.ts';
import { pairNames, voiceOf } from '../../library/experiments/pair-names.ts';
import { pairFolder, withoutStemsOfMixes } from '../../library/experiments/pairing.ts';
import { score } from '../../music/measures/index.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

const paired = (...paths: string[]) =>
  Object.fromEntries(pairNames(paths).pairs.map(({ audio, truth }) => [audio, truth]));

describe('names', () => {
  test('the most trusted truth wins, and the rest is accounted for', () => {
    expect(pairNames(['a.WAV', 'A.f0.txt', 'a.notes.txt', 'a.mid', 'b.flac', 'c.lab', 'cover.png'])).toEqual({
      pairs: [{ audio: 'a.WAV', truth: ['A.f0.txt', 'a.notes.txt'] }],
      leftOut: [
        { path: 'a.mid', reason: 'the truth is taken from A.f0.txt and a.notes.txt' },
        { path: 'b.flac', reason: 'no truth has its name' },
        { path: 'c.lab', reason: 'no recording has its name' },
        { path: 'cover.png', reason: 'neither audio nor truth, by its ending' },
      ],
    });
  });

  test('plain text yields to MIDI, except in MAPS', () => {
    const files = ['song', 'MAPS_a'].flatMap((name) => [`${name}.wav`, `${name}.mid`, `${name}.txt`]);
    expect(paired(...files)).toEqual({ 'song.wav': ['song.mid'], 'MAPS_a.wav': ['MAPS_a.txt'] });
  });

  test('both spellings of an accent are one name', () => {
    expect(paired('e\u0301.wav', '\u00e9.mid')).toEqual({ 'e\u0301.wav': ['\u00e9.mid'] });
  });

  test('truth may lie in a folder of its own', () => {
    expect(paired('audio/a_mic.wav', 'annotation/a.jams')).toEqual({ 'audio/a_mic.wav': ['annotation/a.jams'] });
  });

  test("a recording never takes another piece's truth", () => {
    expect(paired('one/piano.wav', 'one/piano.mid', 'two/piano.wav')).toEqual({ 'one/piano.wav': ['one/piano.mid'] });
    expect(paired('one/piano.wav', 'two/piano.wav', 'truth/piano.mid')).toEqual({});
    expect(paired('a.wav', 'mine/a.mid', 'yours/a.mid')).toEqual({});
    expect(paired('one/a_mic.wav', 'one/a.jams', 'two/a_mic.wav')).toEqual({ 'one/a_mic.wav': ['one/a.jams'] });
  });

  test('a Bach10 stem takes its own voice of the piece, unless it has a truth of its own', () => {
    const stems = ['violin', 'clarinet', 'saxphone', 'bassoon'].map((name) => `a-${name}.wav`);
    const { pairs } = pairNames(['a.wav', ...stems, 'a-GTF0s.mat', 'a.mid', 'b-violin.wav', 'b-violin-GTF0s.mat']);
    expect(pairs.map(voiceOf)).toEqual([undefined, 1, 2, 3, 4, undefined]);
    expect(pairs[3].truth).toEqual(['a-GTF0s.mat']);
    expect(paired('a-violin.wav', 'a.mid')).toEqual({});
  });

  test('a folder gives a Bach10 stem only where its mix is missing', () => {
    const files = ['a.wav', 'a-violin.wav', 'a-GTF0s.mat', 'b-violin.wav', 'b-GTF0s.mat'];
    const { pairs, leftOut } = withoutStemsOfMixes(pairFolder(files, 'Bach10'));
    expect(pairs.map(({ audio }) => audio)).toEqual(['a.wav', 'b-violin.wav']);
    expect(leftOut).toEqual([{ path: 'a-violin.wav', reason: expect.stringContaining('name the file') }]);
  });

  test('URMP: a part takes its own files, and the mix those of all parts', () => {
    const files = (kind: string, ending = 'txt') =>
      ['1_vn', '2_vc'].map((part) => `${kind}_${part}_01_Jupiter.${ending}`);
    const [mix, stems, frames, notes] = [
      'AuMix_01_Jupiter_vn_vc.wav',
      files('AuSep', 'wav'),
      files('F0s'),
      files('Notes'),
    ];
    expect(paired(mix, ...stems, ...frames, ...notes, 'Sco_01_Jupiter_vn_vc.mid', 'Notes_1_vn_02_Sonata.txt')).toEqual({
      [mix]: [...frames, ...notes],
      [stems[0]]: [frames[0], notes[0]],
      [stems[1]]: [frames[1], notes[1]],
    });
    expect(paired(mix, frames[0], ...notes)).toEqual({ [mix]: notes });
    expect(paired(mix, notes[0])).toEqual({});
  });

  test('vocadito keeps frames and notes in two folders', () => {
    const truth = ['Annotations/F0/vocadito_1_f0.csv', 'Annotations/Notes/vocadito_1_notesA1.csv'];
    const others = ['Annotations/Notes/vocadito_1_notesA2.csv', 'Annotations/Lyrics/vocadito_1_lyrics.txt'];
    expect(paired('Audio/vocadito_1.wav', ...truth, ...others)).toEqual({ 'Audio/vocadito_1.wav': truth });
  });

  test('a mix without truth takes that of its instruments, less the drums', () => {
    const stems = ['piano', 'sax', 'kick'].flatMap((name) => [`${name}.wav`, `${name}.mid`]);
    expect(paired('mix.wav', ...stems)['mix.wav']).toEqual(['piano.mid', 'sax.mid']);
  });
});

describe('data sets as published', () => {
  test.for([
    ['bach10', '01-AchGottundHerr.wav', 'bach10/01-AchGottundHerr', 1],
    ['guitarset', '00_BN1-129-Eb_solo_mic.wav', 'guitarset/00_BN1-129-Eb_solo', 1],
    ['trios', 'mix.wav', 'trios/lussier', 4],
    ['maps', 'MAPS_MUS-scn15_9_ENSTDkAm.flac', 'maps/MAPS_MUS-scn15_9_ENSTDkAm', 1],
  ] as const)('%s gives the truth of its MIREX copy', async ([set, audio, copy, count], context) => {
    needSharedData(context);
    const { pairs } = findPairs([sharedData('as-published', set)]);
    expect(pairs).toHaveLength(count);
    const published = await openAnnotation(pairs.find((pair) => basename(pair.audio) === audio)!.truth);
    const mirex = await openAnnotation(
      ['.f0.txt', '.notes.txt'].map((ending) => sharedData('recordings', copy + ending)),
    );
    // The copy of MAPS is the first 30 s.
    const { frames, notes } = score(mirex, { ...published, notes: published.notes!.filter(({ onset }) => onset < 30) });
    expect(notes!['F-measure_no_offset']).toBe(1);
    expect(notes!.Average_Overlap_Ratio_no_offset).toBeGreaterThan(0.99);
    expect(frames!['F-measure']).toBeGreaterThan(0.999);
  });

  test("each stem of Bach10 has its instrument's notes and frames", async (context) => {
    needSharedData(context);
    const folder = sharedData('as-published', 'bach10');
    const { pairs, leftOut } = findPairs([folder, `${folder}/*/*-*-*.wav`]);
    expect(leftOut.filter(({ path }) => path.endsWith('.wav'))).toEqual([]);
    expect(pairs.filter(({ set }) => set === '01-AchGottundHerr stems')).toHaveLength(4);
    // As SciPy reads the rows. Each was matched to its stem by the period of the sound.
    for (const [stem, count, firstMidi] of [
      ['violin', 34, 72],
      ['clarinet', 34, 67],
      ['saxphone', 38, 64],
      ['bassoon', 36, 48],
    ] as const) {
      const { frames, notes } = await openTruth(pairs.find(({ audio }) => audio.endsWith(`${stem}.wav`))!);
      expect([notes!.length, Math.round(hzToMidi(notes![0].hz))]).toEqual([count, firstMidi]);
      expect(score({ frames }, { notes }).frames!['F-measure']).toBeGreaterThan(0.95);
    }
  });

  test('the MIDI files of TRIOS agree with its list of notes', async (context) => {
    needSharedData(context);
    const path = (name: string) => sharedData('as-published', 'trios', 'lussier', name);
    const parts = await openAnnotation(['piano.mid', 'trumpet.mid', 'bassoon.mid'].map(path));
    const list = await openAnnotation(path('mix.lab'));
    expect(score(list, await openAnnotation(path('mix.mid'))).notes!['F-measure']).toBe(1);
    // The list pairs the ends of overlapping notes across tracks, so only the onsets agree throughout.
    expect(score(list, parts).notes!['F-measure_no_offset']).toBe(1);
  });
});
