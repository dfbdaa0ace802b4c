import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { kindOfError } from '../../music/measures/breakdown.ts';
import {
  addBreakdowns,
  breakDown,
  frameRoll,
  matchFrames,
  matchNotes,
  meanScores,
  noteRoll,
  score,
  scoreFrames,
  scoreNotes,
} from '../../music/measures/index.ts';
import { frame, note, python } from '../support/annotations.ts';

// Crowded on purpose: most items then have several possible partners, so a greedy matching would fall short.
const crowdedNotes = fc.array(
  fc
    .tuple(fc.integer({ min: 0, max: 40 }), fc.integer({ min: 1, max: 60 }), fc.integer({ min: 0, max: 4 }))
    .map(([onset, length, step]) => note(onset / 100, (onset + length) / 100, 60 + 0.3 * step)),
  { maxLength: 40, size: 'max' },
);
const crowdedPitches = fc.array(
  fc
    .tuple(fc.integer({ min: 4, max: 6 }), fc.integer({ min: -4, max: 4 }))
    .map(([octave, step]) => 12 * octave + 0.22 * step),
  { maxLength: 6 },
);
const crowdedFrames = fc
  .tuple(
    fc.constantFrom(0.01, 0.02, 0.0232),
    fc.constantFrom(0, 0.005, 0.023),
    fc.array(crowdedPitches, { minLength: 2, maxLength: 15 }),
  )
  .map(([hop, start, all]) => all.map((midis, index) => frame(start + index * hop, ...midis)));

describe('against mir_eval', () => {
  const expectSame = (ours: Record<string, number>, theirs: Record<string, number>) => {
    expect(Object.keys(theirs)).toHaveLength(14);
    for (const [name, value] of Object.entries(theirs)) expect(ours[name], name).toBeCloseTo(value, 10);
  };

  test('crowded notes', (context) => {
    const cases = fc.sample(fc.tuple(crowdedNotes, crowdedNotes), 300);
    const script = `import numpy
split = lambda notes: (numpy.array([[n['onset'], n['offset']] for n in notes]).reshape(-1, 2), numpy.array([n['hz'] for n in notes]))
result = [mir_eval.transcription.evaluate(*split(a), *split(b)) for a, b in given]`;
    const theirs = python(context, 'mir_eval', script, cases);
    cases.forEach(([reference, estimate], index) => expectSame(scoreNotes(reference, estimate), theirs[index]));
  });

  test('crowded frames on different grids', (context) => {
    const cases = fc.sample(fc.tuple(crowdedFrames, crowdedFrames), 300);
    const script = `import numpy
split = lambda frames: (numpy.array([f['time'] for f in frames]), [numpy.array([p['hz'] for p in f['pitches']]) for f in frames])
result = [mir_eval.multipitch.evaluate(*split(a), *split(b)) for a, b in given]`;
    const theirs = python(context, 'mir_eval', script, cases);
    cases.forEach(([reference, estimate], index) => expectSame(scoreFrames(reference, estimate), theirs[index]));
  });
});

describe('frames', () => {
  const truth = [frame(0, 60, 64), frame(0.01, 60, 64), frame(0.02)];
  const found = [frame(0, 60.4, 76), frame(0.01, 60), frame(0.02, 50)];

  test('a case worked out on paper', () => {
    expect(scoreFrames(truth, found)).toMatchObject({
      Precision: 0.5,
      Recall: 0.5,
      'F-measure': 0.5,
      Accuracy: 2 / 6,
      'Substitution Error': 0.25,
      'Miss Error': 0.25,
      'False Alarm Error': 0.25,
      'Total Error': 0.75,
      'Chroma F-measure': 0.75,
    });
  });

  test('pitches outside 20 to 5,000 Hz are left out', () => {
    expect(scoreFrames([frame(0, 60, 10)], [frame(0, 60, 120)])['F-measure']).toBe(1);
  });

  test('the verdicts add up to the scores', () => {
    fc.assert(
      fc.property(crowdedFrames, crowdedFrames, (reference, estimate) => {
        const matches = matchFrames(reference, estimate);
        const [hits, misses, falseAlarms] = (['hits', 'misses', 'falseAlarms'] as const).map(
          (verdict) => matches.flatMap((match) => match[verdict]).length,
        );
        expect(scoreFrames(reference, estimate)).toMatchObject({
          Precision: hits / (hits + falseAlarms) || 0,
          Recall: hits / (hits + misses) || 0,
        });
      }),
    );
  });

  test('are broken down by polyphony and by kind of error', () => {
    const breakdown = breakDown(matchFrames(truth, found));
    expect(breakdown).toEqual({
      polyphony: [
        { voices: 0, frames: 1, hits: 0, falseAlarms: 1, misses: 0 },
        { voices: 2, frames: 2, hits: 2, falseAlarms: 1, misses: 2 },
      ],
      falseAlarms: { octave: 1, harmonic: 0, semitone: 0, other: 1 },
      misses: { octave: 1, harmonic: 0, semitone: 0, other: 1 },
    });
    const twice = addBreakdowns([breakdown, breakdown]);
    expect([twice.polyphony[1].hits, twice.misses.octave]).toEqual([4, 2]);
  });

  test.for([
    [48, 'octave'],
    [84.3, 'octave'],
    [79, 'harmonic'],
    [41, 'harmonic'],
    [88, 'harmonic'],
    [61, 'semitone'],
    [67, 'other'],
  ] as const)('beside C4, MIDI %d is an error of kind %s', ([midi, kind]) =>
    expect(kindOfError(midi, [60])).toBe(kind),
  );

  test('merge into the bars of a piano roll', () => {
    const bar = (start: number, end: number, midi: number) => [expect.closeTo(start), expect.closeTo(end), midi];
    expect(frameRoll(matchFrames(truth, found))).toEqual({
      hits: [bar(0, 0.015, 60)],
      misses: [bar(0, 0.015, 64)],
      falseAlarms: [bar(0, 0.005, 76), bar(0.015, 0.025, 50)],
    });
  });
});

describe('notes', () => {
  test('an onset 50 ms late is a hit, and one 51 ms late a miss and a false alarm', () => {
    const truth = [note(1, 2, 60), note(3, 4, 60)];
    const found = [note(3.051, 4, 60), note(1.05, 2, 60)];
    expect(matchNotes(truth, found)).toEqual({
      estimateOf: Int32Array.of(1, -1),
      referenceOf: Int32Array.of(-1, 0),
      size: 1,
    });
    expect(noteRoll(truth, found)).toEqual({
      hits: [[1.05, 2, 60]],
      falseAlarms: [[3.051, 4, 60]],
      misses: [[3, 4, 60]],
    });
  });

  test('a chain of 20,000 notes that must all change partners is matched whole', () => {
    const starts = Array.from({ length: 20_000 }, (_, index) => 0.08 * index);
    const truth = starts.toReversed().map((onset) => note(onset + 0.04, onset + 1, 60));
    expect(
      matchNotes(
        truth,
        starts.map((onset) => note(onset + 0.08, onset + 1, 60)),
      ).size,
    ).toBe(20_000);
  });
});

describe('annotations', () => {
  test('notes give frames, and false alarms after the last true note count', () => {
    const scores = score({ notes: [note(0, 1, 60)] }, { notes: [note(0, 2, 60)] });
    expect(scores.frames).toMatchObject({ Precision: 0.5, Recall: 1 });
    expect(scores.notes).toMatchObject({
      'F-measure': 0,
      'F-measure_no_offset': 1,
      Average_Overlap_Ratio_no_offset: 0.5,
    });
  });

  test('frames give no notes', () => {
    expect(Object.keys(score({ notes: [note(0, 1, 60)] }, { frames: [frame(0, 60)] }))).toEqual(['frames']);
  });

  test('empty ones score 0 throughout', () => {
    const { frames, notes } = score({ notes: [] }, { notes: [] });
    expect(new Set([...Object.values(frames!), ...Object.values(notes!)])).toEqual(new Set([0]));
  });

  test('a mean takes each measure from those that have it', () => {
    const right = score({ notes: [note(0, 1, 60)] }, { notes: [note(0, 1, 60)] });
    const wrong = score({ frames: [frame(0, 60)] }, { frames: [frame(0, 61)] });
    expect(meanScores([right, wrong, {}])).toMatchObject({ frames: { Recall: 0.5 }, notes: { Recall: 1 } });
  });
});
