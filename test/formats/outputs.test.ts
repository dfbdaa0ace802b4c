import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine, encodeOutput, formatOfName, NoteStore, type OutputFormat } from '../../formats/output/index.ts';

const notes = [
  { onset: 3599.000023, offset: 3599.5, midi: 61, hz: 277.18263, velocity: 30, confidence: 0.25 },
  { onset: 0, offset: 1.25, midi: 69, hz: 440, velocity: 100, confidence: 1 },
];
const frames = [
  { time: 0, pitches: [220, 440.12345].map((hz) => ({ hz, midi: 0, salience: 1 })) },
  { time: 3599.000023, pitches: [] },
];
const text = (format: OutputFormat, result = { notes, frames }) => Buffer.from(encodeOutput(result, format)).toString();

test('the MIREX formats', () => {
  expect(text('f0')).toBe('0.000000\t220.000\t440.123\n3599.000023\n');
  expect(text('notes')).toBe('0.000000\t1.250000\t440.000\n3599.000023\t3599.500000\t277.183\n');
});

test('CSV and JSON have the same named columns', () => {
  const [header, ...rows] = text('csv').trimEnd().split('\n');
  expect(header).toBe('onset_seconds,offset_seconds,midi,name,hz,velocity,confidence');
  expect(rows).toEqual(['0,1.25,69,A4,440,100,1', '3599.000023,3599.5,61,C#4,277.183,30,0.25']);
  const objects: object[] = JSON.parse(text('json')).notes;
  expect(objects.map((note) => Object.values(note).join())).toEqual(rows);
  expect(Object.keys(objects[0]).join()).toBe(header);
});

test('no notes still make a whole file', () => {
  const nothing = { notes: [], frames: [] };
  expect(JSON.parse(text('json', nothing))).toEqual({ notes: [] });
  expect(text('csv', nothing)).toMatch(/^onset_seconds,.*\n$/);
});

test('text stays text in a CSV', () => {
  expect(csvLine(['=1+1', '+x', '-x', '@x', ' =x', -1, 'a,"b"', 'a;=b', 'C-1'])).toBe(
    `'=1+1,'+x,'-x,'@x,' =x,-1,"a,""b""","a;=b",C-1\n`,
  );
});

test('the ending picks the format, in either case', () => {
  const names = ['a.MID', 'a.midi', 'a.F0.txt', 'a.notes.txt', 'a.csv', 'a.json', 'a.txt'];
  expect(names.map(formatOfName)).toEqual(['mid', 'mid', 'f0', 'notes', 'csv', 'json', undefined]);
  expect(() => text('midi' as OutputFormat)).toThrow('Did you mean "mid"?');
});

test('the note store gives back what it took, by onset and then pitch', () => {
  const number = fc.double({ min: 0, max: 5000, noNaN: true });
  const contour = fc.array(fc.record({ time: number, hz: number }), { minLength: 1, maxLength: 200, size: 'max' });
  const fields = {
    onset: fc.nat(20),
    midi: fc.nat(3),
    offset: number,
    hz: number,
    velocity: number,
    confidence: number,
  };
  const note = fc.record({ ...fields, contour }, { requiredKeys: Object.keys(fields) as (keyof typeof fields)[] });
  fc.assert(
    fc.property(fc.array(note, { maxLength: 150, size: 'max' }), (added) => {
      const store = new NoteStore({ keepContours: true });
      for (const one of added) store.add(one);
      expect([...store]).toEqual(added.toSorted((a, b) => a.onset - b.onset || a.midi - b.midi));
    }),
    { numRuns: 15 },
  );
});
