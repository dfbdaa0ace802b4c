import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../graph-runtime/errors.ts';
import { midiToHz, noteName } from '../../music/pitch-scale.ts';
import { note, read } from '../support/annotations.ts';

const NOTES = [
  { onset: 0.5, offset: 1.25, hz: 440 },
  { onset: 1, offset: 2, hz: 1760 },
];
const FRAMES = [
  { time: 0, pitches: [] },
  { time: 0.01, pitches: [{ hz: 220.5 }] },
  { time: 0.02, pitches: [{ hz: 220.5 }, { hz: 330 }] },
];

describe('notes', () => {
  test.for(
    Object.entries({
      MIREX: '0.5\t1.25\t440\n1\t2\t1760\n',
      'aligned with spaces': '  0.5   1.25   440\n  1     2     1760',
      'aligned with tabs': '0.5\t\t1.25 \t440\t\n1\t\t2\t\t1760',
      'commas and spaces': '0.5, 1.25, 440\n1, 2, 1760',
      'old Mac line ends': '0.5 1.25 440\r1 2 1760\r',
      'decimal commas and spaces': '0,5 1,25 440\n1 2 1760,0',
      'quoted decimal commas': '"0,5","1,25","440"\n"1","2","1760"',
      'a German spreadsheet': 'sep=;\nAnfang;Ende;Tonhöhe\n0,5;1,25;440\n;;\n1;2;1.760,00',
      'grouped thousands': '0.5\t1.25\t440\n1.0\t2.0\t1,760',
      exponents: '5.0e-01 1.25E+00 4.4e2\n1 2 1.76e3',
      comments: '# made by ear\n0.5 1.25 440 # loud\n% again\n// and\n1 2 1760',
      'a title with numbers': 'Sonata 14, Op. 27 No. 2\n2024-03-01\n\n0.5 1.25 440\n1 2 1760',
      'a title that sounds like a header': '# time and pitch of each note\nTime 4/4, key of C\n0.5 1.25 440\n1 2 1760',
      'the original MAPS': 'OnsetTime\tOffsetTime\tMidiPitch\r\n0.5\t1.25\t69\r\n1\t2\t93\r\n',
      'a header in a comment': '# onset,offset,note,velocity\n0.5\t1.25\t69.0\t80\n1\t2\t93.0\t80',
      'a repeated header': 'onset offset midi\n0.5 1.25 69\nonset offset midi\n1 2 93',
      'columns in another order': 'Note,Velocity,Start (s),End (s)\nA4,80,0.5,1.25\nA6,,1,2',
      'durations in milliseconds': 'onset_ms,duration_ms,hz\n500,750,440\n1000,1000,1760',
      'note names': '0.5 1.25 A4\n1 2 a6',
      'Basic Pitch': 'start_time_s,end_time_s,pitch_midi,velocity,pitch_bend\n0.5,1.25,69,80,1,1,0\n1,2,93,80,1',
      'Sonic Visualiser': 'TIME,VALUE,DURATION,LEVEL,LABEL\n0.5,440,0.75,0.8,"a, b"\n1,1760,1,0.8,',
      'Tony, vocadito': '0.5,440,0.75\n1,1760,1',
      'Sonic Visualiser without a header': '0.5,440,0.75,0.8,first note\n1,1760,1,0.8,',
      URMP: '0.500\t\t440.000\t\t0.750\n1.000\t\t1760.000\t\t1.000\n',
      'onset, name, duration': '0.5 A4 0.75\n1 A6 1',
      MusicNet:
        'start_time,end_time,instrument,note,start_beat,end_beat,note_value\n22050,55125,1,69,0,1,Half\n44100,88200,1,93,1,1,Half',
    }),
  )('%s', ([, text]) => expect(read(text)).toEqual({ notes: NOTES }));

  test('a title in a legacy code page does no harm', () => {
    expect(read(Buffer.from('Étude\n0.5 1.25 440\n1 2 1760', 'latin1'))).toEqual({ notes: NOTES });
  });
});

describe('frames', () => {
  test.for(
    Object.entries({
      MIREX: '0\n0.01\t220.5\n0.02\t220.5\t330\n',
      'padded with zeros': '0 0 0\n0.01 220.5 0\n0.02 220.5 330',
      'padded with NaN and empty cells': '0,NaN,NaN\n0.01,,220.5\n0.02,220.5,330',
      semicolons: '0,00\n0,01;220,5\n0,02;220,5;330',
      'a column that is no pitch': 'time,f0_1,f0_2,confidence\n0,,,0.1\n0.01,220.5,,0.9\n0.02,220.5,330,0.9',
    }),
  )('%s', ([, text]) => expect(read(text)).toEqual({ frames: FRAMES }));

  test('two pitches in every row are not taken for notes', () => {
    expect(read('0 220 330\n0.01 220 330\n0.02 220 330').frames).toHaveLength(3);
  });
});

describe('doubt', () => {
  test('Hz or MIDI numbers', () => {
    const text = '0 1 60\n1 2 64';
    for (const name of ['a.txt', 'a.notes.txt'])
      expect(() => read(text, name)).toThrow(/Hz or MIDI numbers.*--pitch-unit/);
    expect(read(text, 'a.txt', { pitchUnit: 'midi' }).notes).toEqual([note(0, 1, 60), note(1, 2, 64)]);
    expect(read(text, 'a.txt', { pitchUnit: 'hz' }).notes![0].hz).toBe(60);
  });

  test('a bass line in a MIREX file is in Hz, whatever the other file needs', () => {
    expect(read('0 1 41.3\n1 2 55.2', 'a.notes.txt', { pitchUnit: 'midi' }).notes![0].hz).toBe(41.3);
  });

  test('measured MIDI numbers under a MIREX name are not taken for Hz', () => {
    const text = '0 60.05 63.9\n0.01 67.1 72.02';
    expect(() => read(text, 'a.f0.txt')).toThrow(/--pitch-unit/);
    expect(read(text, 'a.f0.txt', { pitchUnit: 'midi' }).frames![0].pitches[0].hz).toBe(midiToHz(60.05));
  });

  test('frames or notes', () => {
    const text = '40 55.5 220\n40.01 55.5 220\n40.02 55.5 220';
    expect(() => read(text)).toThrow(/--rows/);
    expect(read(text, 'a.txt', { rows: 'notes' }).notes).toHaveLength(3);
    expect(read(text, 'a.f0.txt').frames).toHaveLength(3);
  });

  test('a flag beats a guess, but not a name', () => {
    expect(read('0 220 0.5\n0.01 220 0.5\n0.02 220 0.5').frames).toHaveLength(3);
    expect(read('0 220 0.5\n0.01 220 0.5\n0.02 220 0.5', 'a.txt', { rows: 'notes' }).notes![0]).toEqual(
      note(0, 0.5, 57),
    );
    expect(read('30 55 110\n31 55 110', 'a.txt', { rows: 'frames', pitchUnit: 'hz' }).frames).toHaveLength(2);
    expect(read('0 1 65.406', 'a.txt', { pitchUnit: 'midi' }).notes).toEqual([note(0, 1, 65.406)]);
    expect(read('0 220\n0.01 220', 'a.f0.txt', { rows: 'notes' }).frames).toHaveLength(2);
  });

  test('a header may shorten "length"', () => {
    expect(read('time,frequency,len\n0,220,0.5').notes).toEqual([note(0, 0.5, 57)]);
  });

  test('steady quick notes are told from frames with a confidence', () => {
    const rows = (third: number) => [0, 1, 2, 3].map((at) => `${at / 8} 220 ${third}`).join('\n');
    expect(read(rows(0.125)).notes![3]).toEqual(note(0.375, 0.5, 57));
    expect(() => read(rows(0.9))).toThrow('--rows');
  });

  test.for([0.1, 0.25, 0.5])('a track with a confidence is frames at a hop of %s s too', (hop) => {
    const rows = Array.from({ length: 16 }, (_, at) => `${(at * hop).toFixed(2)},${at < 8 ? 220 : 330},0.9`);
    expect(read(rows.join('\n')).frames).toHaveLength(16);
  });

  test.for([10, 100])('offsets in the third column of %i rows are neither durations nor pitches', (length) => {
    const text = Array.from({ length }, (_, at) => `${at / 2},${220 + 20 * (at % 5)},${at / 2 + 0.4}`).join('\n');
    expect(() => read(text)).toThrow('"onset,hz,offset"');
    expect(read(`onset,hz,offset\n${text}`).notes![5]).toEqual(note(2.5, 2.9, 57));
  });

  test('the notes of an arpeggio may ring on', () => {
    const text = Array.from({ length: 8 }, (_, at) => `${at / 4},${220 + 55 * at},2`).join('\n');
    expect(read(text).notes![4]).toEqual(note(1, 3, 69));
  });

  test('low notes late in a piece are not taken for offsets', () => {
    expect(read('40 55 0.5\n41 55 0.25', 'Notes_3_db_01_A.txt').notes).toEqual([
      note(40, 40.5, 33),
      note(41, 41.25, 33),
    ]);
  });

  test.for(['10 0.5 440\n11 0.5 440\n12.5 0.25 330', '500 1250 440\n1000 2000 880'])(
    'durations or milliseconds need a header',
    (text) => {
      expect(() => read(text)).toThrow(/header/);
    },
  );
});

test.for([
  [
    '0.5 1 440\n1 2 44O\n2 3 440',
    'line 2, column 5: expected a pitch (a number, or a name such as C#4), but found "44O"',
  ],
  ['O.5 1 440\n1 2 440\n2 3 440', 'line 1, column 1: expected a time in seconds, but found "O.5"'],
  ['0.5,1,440\n\n1,2\n2,3,440', 'line 3, column 4: expected a pitch above 0, but found nothing'],
  ['0.5 1 440\n2 1.5 440\n2 3 440', 'line 2, column 3: the note ends at 1.5 s, before it starts at 2 s'],
  ['0.01 440\n0.03 440\n0.02 440', 'line 3, column 1: expected a frame later than'],
  ['onset offset midi\n0 1 440', 'line 2, column 5: expected a MIDI number up to 127'],
  ['onset offset hz\n44100 88200 440', 'line 2, column 1: expected a time from 0 to 30000 seconds'],
  ['NaN 1 440\n1 2 440\n2 3 440', 'line 1, column 1: expected a time in seconds, but found "NaN"'],
  ['onset,offset,hz\n#DIV/0!,1,440\n1,2,440', 'line 2, column 1: expected a time in seconds'],
  ['onset,offset,hz\n,1,A4\n1,2,A4', 'line 2, column 1: expected a time in seconds, but found nothing'],
  ['onset,offset,hz\n0.5,261,0.4', 'line 2, column 9: expected a pitch of at least 8 Hz'],
  ['#DIV/0!,220\n0.01,220\n0.02,220', 'line 1, column 1: expected a time in seconds'],
  ['O0.00,220\n0.01,220\n0.02,220', 'line 1, column 1: expected a time in seconds'],
  ['onset,hz\n0.5,440', 'its header names an onset, but no offset or duration'],
  ['Dear reader,\nthis is a letter.', 'line 1, column 1: expected rows of times and pitches'],
])('a mistake in %j is placed', ([text, message]) => expect(() => read(text)).toThrow(`truth.txt: ${message}`));

test('an empty file has no notes', () => {
  expect([read(''), read('# nothing\n', 'a.f0.txt')]).toEqual([{ notes: [] }, { frames: [] }]);
});

describe('properties', () => {
  const dialects = fc.record({
    marks: fc.constantFrom(
      ['\t', '.'],
      [' ', '.'],
      [',', '.'],
      [', ', '.'],
      [';', '.'],
      [';', ','],
      ['\t', ','],
      [' ', ','],
    ),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    top: fc.constantFrom([], ['My piece'], ['# a comment, with 1; 2'], ['']),
    header: fc.boolean(),
    names: fc.boolean(),
    encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'utf16be'),
  });
  type Dialect = ReturnType<typeof dialects.generate>['value'];

  function save(header: string[], rows: { times: number[]; midis: number[] }[], dialect: Dialect) {
    const [separator, mark] = dialect.marks;
    const number = (value: number) => value.toFixed(9).replace('.', mark);
    const pitch = (midi: number) => (dialect.names ? noteName(midi) : number(midiToHz(midi)));
    const lines = rows.map(({ times, midis }) => [...times.map(number), ...midis.map(pitch)].join(separator));
    const text = [...dialect.top, ...(dialect.header ? [header.join(separator)] : []), ...lines].join(dialect.lineEnd);
    if (dialect.encoding === 'utf8' || dialect.encoding === 'bom')
      return Buffer.from((dialect.encoding === 'bom' ? '\uFEFF' : '') + text);
    const wide = Buffer.from(`\uFEFF${text}`, 'utf16le');
    return dialect.encoding === 'utf16be' ? wide.swap16() : wide;
  }
  const midis = fc.integer({ min: 21, max: 108 });
  const hz = (midi: number) => expect.closeTo(midiToHz(midi), 6);

  test('notes survive every way of saving', () => {
    const rows = fc.array(fc.tuple(fc.nat(400), fc.integer({ min: 1, max: 40 }), midis), { minLength: 1 });
    fc.assert(
      fc.property(rows, dialects, (all, dialect) => {
        const table = all.map(([onset, length, midi]) => ({ times: [onset / 4, (onset + length) / 4], midis: [midi] }));
        expect(read(save(['onset', 'offset', 'pitch'], table, dialect), 'a.txt', { pitchUnit: 'hz' })).toEqual({
          notes: table.map(({ times: [onset, offset], midis: [midi] }) => ({ onset, offset, hz: hz(midi) })),
        });
      }),
      { numRuns: 500 },
    );
  });

  test('frames survive every way of saving', () => {
    fc.assert(
      fc.property(fc.array(fc.array(midis, { maxLength: 4 }), { minLength: 1 }), dialects, (all, dialect) => {
        const table = all.map((midis, index) => ({ times: [index / 100], midis }));
        expect(read(save(['time', 'pitches'], table, dialect), 'a.f0.txt')).toEqual({
          frames: table.map(({ times: [time], midis }) => ({ time, pitches: midis.map((midi) => ({ hz: hz(midi) })) })),
        });
      }),
      { numRuns: 500 },
    );
  });

  test('any text gives finite numbers or an InputError', () => {
    const unit = fc.constantFrom(...'0123456789.,; \t\n\n"#-e|', '440', 'C4', 'onset', 'offset', 'time', 'hz', '1e999');
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 40, size: 'max' }), (text) => {
        try {
          return !JSON.stringify(read(text)).includes('null');
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { numRuns: 3000 },
    );
  });
});
