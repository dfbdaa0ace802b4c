import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { writeMidi } from 'midi-file';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../graph-runtime/errors.ts';
import { frame, note, python, read } from '../support/annotations.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

const on = (deltaTime: number, noteNumber: number, channel = 0) => ({
  deltaTime,
  type: 'noteOn',
  noteNumber,
  channel,
  velocity: 80,
});
const off = (deltaTime: number, noteNumber: number, channel = 0) => ({
  ...on(deltaTime, noteNumber, channel),
  velocity: 0,
});
const pedal = (deltaTime: number, value: number) => ({
  deltaTime,
  type: 'controller',
  controllerType: 64,
  channel: 0,
  value,
});
const tempo = (deltaTime: number, microsecondsPerBeat: number) => ({
  deltaTime,
  type: 'setTempo',
  microsecondsPerBeat,
});
/** 128 ticks to the second, until a tempo is set. */
const midiFile = (tracks: object[][], header: object = { ticksPerBeat: 64 }) =>
  Uint8Array.from(writeMidi({ header: { format: 1, numTracks: tracks.length, ...header }, tracks } as never));

describe('MIDI', () => {
  test('tempo changes in one track time the others', () => {
    const file = midiFile([[tempo(128, 1_000_000)], [on(64, 60), off(128, 60)]]);
    expect(read(file).notes).toEqual([note(0.5, 2, 60)]);
  });

  test('SMPTE time ignores the tempo', () => {
    const file = midiFile([[tempo(0, 1), on(500, 60), off(500, 60)]], { framesPerSecond: 25, ticksPerFrame: 40 });
    expect(read(file).notes).toEqual([note(0.5, 1, 60)]);
  });

  test('drums are ignored', () => {
    expect(read(midiFile([[on(0, 36, 9), on(0, 60), off(128, 36, 9), off(0, 60)]])).notes).toEqual([note(0, 1, 60)]);
  });

  test('the pedal holds a note until it rises or the key is struck again, if asked to', () => {
    const file = midiFile([
      [on(0, 60), pedal(64, 127), off(64, 60), on(128, 60), off(128, 60), pedal(128, 0), on(0, 62), off(128, 62)],
    ]);
    expect(read(file).notes).toEqual([note(0, 1, 60), note(2, 3, 60), note(4, 5, 62)]);
    expect(read(file, 'a.mid', { sustainPedal: true }).notes).toEqual([note(0, 2, 60), note(2, 4, 60), note(4, 5, 62)]);
  });

  test('a strike that is written before the release of the same tick keeps its length', () => {
    expect(read(midiFile([[on(0, 60), on(128, 60), off(0, 60), off(128, 60)]])).notes).toEqual([
      note(0, 1, 60),
      note(1, 2, 60),
    ]);
  });

  test('a lost release does not shift later notes', () => {
    const file = midiFile([[on(0, 60), on(128, 60), off(128, 60), on(128, 60), off(128, 60)]]);
    expect(read(file).notes).toEqual([note(0, 1, 60), note(1, 2, 60), note(3, 4, 60)]);
  });

  const control = (deltaTime: number, controllerType: number, value = 0, channel = 0) => ({
    ...pedal(deltaTime, value),
    controllerType,
    channel,
  });
  const zone = (channel: number, members: number) => [
    control(0, 101, 0, channel),
    control(0, 100, 6, channel),
    control(0, 6, members, channel),
  ];

  test.for([120, 123, 124, 125, 126, 127])('controller %i ends the notes of its channel, from any track', (type) => {
    const keys = [on(0, 60), on(0, 62, 1), on(64, 64), off(64, 60), off(0, 62, 1), off(0, 64), on(0, 60), off(128, 60)];
    expect(read(midiFile([keys, [control(64, type)]])).notes).toEqual([
      note(0, 0.5, 60),
      note(0, 1, 62),
      note(0.5, 1, 64),
      note(1, 2, 60),
    ]);
  });

  test('another port is another instrument', () => {
    const file = midiFile([
      [on(0, 60), off(128, 60)],
      [{ deltaTime: 0, type: 'portPrefix', port: 1 }, control(64, 123)],
    ]);
    expect(read(file).notes).toEqual([note(0, 1, 60)]);
  });

  test.for([
    [123, 2],
    [120, 1],
    [121, 1],
  ])('under the pedal, controller %i leaves a note until %i s', ([type, end]) => {
    const file = midiFile([[pedal(0, 127), on(0, 60), off(64, 60), control(64, type), pedal(128, 0)]]);
    expect(read(file, 'a.mid', { sustainPedal: true }).notes).toEqual([note(0, end, 60)]);
  });

  test.for([
    [1, zone(0, 15)],
    [1, zone(0, 9)],
    [0, zone(0, 8)],
    [1, zone(15, 6)],
    [0, zone(15, 5)],
    [0, zone(3, 15)],
    [0, [...zone(0, 15), ...zone(0, 0)]],
    [0, [...zone(15, 6), ...zone(0, 8), ...zone(15, 5)]],
  ] as const)('channel 10 has %i notes after MPE set-up %$', ([count, setUp]) => {
    expect(read(midiFile([[...setUp, on(0, 60, 9), off(128, 60, 9)]])).notes).toHaveLength(count);
  });

  test("an MPE zone obeys its manager's pedal", () => {
    const file = midiFile([[...zone(0, 15), pedal(0, 127), on(0, 60, 3), off(64, 60, 3), pedal(64, 0)]]);
    expect(read(file, 'a.mid', { sustainPedal: true }).notes).toEqual([note(0, 1, 60)]);
  });

  test.for([0x00, 0x20, 0x21, 0x54, 0x58, 0x59])('meta event %i may have any length', (metatypeByte) => {
    for (const data of [[], [1, 2, 3, 4, 5, 6, 7]]) {
      const meta = { deltaTime: 64, type: 'unknownMeta', metatypeByte, data };
      const program = { deltaTime: 0, type: 'programChange', channel: 0, programNumber: 1 };
      expect(read(midiFile([[program, on(0, 60), meta, off(64, 60)]])).notes).toEqual([note(0, 1, 60)]);
    }
  });

  test('a cut file is refused', () => {
    expect(() => read(midiFile([[on(0, 60), off(128, 60)]]).slice(0, -2))).toThrow('cut short, in track 1');
  });

  test('any melody comes back', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(300), fc.integer({ min: 1, max: 300 }), fc.nat(127))), (steps) => {
        let tick = 0;
        const notes = steps.map(([rest, length, key]) => note((tick += rest) / 128, (tick += length) / 128, key));
        expect(
          read(midiFile([steps.flatMap(([rest, length, key]) => [on(rest, key), off(length, key)])])).notes,
        ).toEqual(notes);
      }),
    );
  });

  test('public test files have the onsets that mido finds', (context) => {
    needSharedData(context);
    const folder = sharedData('formats', 'midi');
    // mido cannot time a type 2 file, nor keep running status across a system-exclusive message.
    const paths = readdirSync(folder)
      .filter((name) => /(?<!type-2|sysex)\.mid$/.test(name))
      .map((name) => `${folder}/${name}`);
    const script = `result = []
for path in given:
    now, onsets = 0, []
    for message in mido.MidiFile(path):
        now += message.time
        if message.type == 'note_on' and message.velocity and message.channel != 9: onsets.append(now)
    result.append(onsets)`;
    const theirs: number[][] = python(context, 'mido', script, paths);
    expect(theirs.flat().length).toBeGreaterThan(100);
    const onsets = (path: string) => read(readFileSync(path)).notes!.map(({ onset }) => onset);
    expect(paths.map(onsets)).toEqual(theirs.map((times) => times.map((time) => expect.closeTo(time, 6))));
    expect(onsets(`${folder}/test-running-status-sysex.mid`)).toHaveLength(8);
    expect(new Set(onsets(`${folder}/test-2-tracks-type-2.mid`)).size).toBe(16);
  });
});

const element = (type: number, bytes: Uint8Array, padded = true) =>
  Buffer.concat([
    Buffer.from(Uint32Array.of(type, bytes.length).buffer),
    bytes,
    Buffer.alloc(padded ? -bytes.length & 7 : 0),
  ]);
const matrix = (name: string, rows: number, values: number[]) =>
  element(
    14,
    Buffer.concat([
      element(6, Buffer.from(Uint32Array.of(6, 0).buffer)),
      element(5, Buffer.from(Int32Array.of(rows, values.length / rows).buffer)),
      element(1, Buffer.from(name)),
      element(9, Buffer.from(Float64Array.from(values).buffer)),
    ]),
  );
const matFile = (variable: Uint8Array, packed = false) =>
  Buffer.concat([
    Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + '\0\x01IM'),
    packed ? element(15, zlibSync(variable), false) : variable,
  ]);

describe('Bach10', () => {
  test('files that SciPy writes', (context) => {
    const script = `import base64, io, numpy
notes = numpy.empty((1, 1), object)
notes[0, 0] = numpy.empty((1, 1), object)
notes[0, 0][0, 0] = numpy.array([[1, 2, 3], [59, 60, 65]], 'uint8')
result = []
for packed in (False, True):
    file = io.BytesIO()
    scipy.io.savemat(file, {'by': 'me', 'GTF0s': numpy.array([[0, 60.25], [48, 60]]), 'GTNotes': notes}, do_compression=packed)
    result.append(base64.b64encode(file.getvalue()).decode())`;
    for (const file of python(context, 'scipy.io', script)) {
      expect(read(Buffer.from(file, 'base64'))).toEqual({
        frames: [frame(0.023, 48), frame(0.033, 60)],
        notes: [note(0.018, 0.048, 60)],
      });
    }
  });

  test('any single voice comes back', () => {
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: 20, max: 100, noNaN: true }), { minLength: 1 }),
        fc.boolean(),
        (midis, packed) => {
          expect(read(matFile(matrix('GTF0s', 1, midis), packed)).frames).toEqual(
            midis.map((midi, at) => frame((23 + 10 * at) / 1000, midi)),
          );
        },
      ),
    );
  });

  test('other variables are named', () => {
    expect(() => read(matFile(matrix('x', 1, [1])))).toThrow('the MAT-file holds "x"');
  });
});

const jams = JSON.stringify({
  annotations: [
    { namespace: 'note_midi', data: [{ time: 1, duration: 0.5, value: 60.25, confidence: null }] },
    { namespace: 'chord', data: [{ time: 0, duration: 2, value: 'C:maj' }] },
    { namespace: 'note_midi', data: { time: [0], duration: [2], value: [48] } },
  ],
});

describe('JSON', () => {
  test('JAMS gives the notes of all strings', () => {
    expect(read(jams).notes).toEqual([note(0, 2, 48), note(1, 1.5, 60.25)]);
  });

  const version = (metadata: object, value = 57, namespace = 'note_midi') => ({
    namespace,
    annotation_metadata: metadata,
    data: [{ time: 0, duration: 1, value }],
  });
  function readJams(annotations: object[], annotator?: string) {
    const warnings: string[] = [];
    const { notes } = read(JSON.stringify({ annotations }), 'a.jams', {
      annotator,
      onWarning: (text) => warnings.push(text),
    });
    return [notes, warnings];
  }

  test('of two annotators, one is taken and named', () => {
    const both = [version({ annotator: { name: 'Ann' } }), version({ annotator: { name: 'Bo' } }, 440, 'note_hz')];
    expect(readJams(both)).toEqual([
      [note(0, 1, 57)],
      [expect.stringMatching(/^a.jams: .*"Bo".* 1 \("Ann"\) are taken; --annotator/)],
    ]);
    for (const choice of ['bo', '2']) expect(readJams(both, choice)).toEqual([[note(0, 1, 69)], []]);
    expect(() => readJams(both, 'Cy')).toThrow('no annotator "Cy", only 1 ("Ann"), 2 ("Bo")');
  });

  test('a host that can offer the other annotators gets them as data, in place of the warning', () => {
    const annotations = ['Ann', 'Bo"), 7', 'Cy'].map((name) => version({ annotator: { name } }));
    const heard = [];
    const hear = (...given) => heard.push(given);
    read(JSON.stringify({ annotations }), 'a.jams', { onWarning: hear, onAnnotators: hear });
    expect(heard).toEqual([[expect.stringMatching(/^a.jams: .* 1 \("Ann"\) are taken\.$/), ['2', '3']]]);
  });

  test('nameless versions are told apart by their notes, but strings in unison join', () => {
    expect(readJams([version({}), version({})])).toEqual([
      [note(0, 1, 57)],
      [expect.stringContaining('annotators 1, 2')],
    ]);
    expect(readJams([version({ data_source: '0' }), version({ data_source: '1' })])).toEqual([
      [note(0, 1, 57), note(0, 1, 57)],
      [],
    ]);
  });

  test('any list of notes comes back', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(999), fc.nat(9), fc.nat(127))), (rows) => {
        const notes = rows.map(([start, duration, midi]) => ({ start, duration, midi }));
        expect(read(JSON.stringify({ notes })).notes).toEqual(
          rows.map(([start, length, midi]) => note(start, start + length, midi)),
        );
      }),
    );
  });

  test('a Markdown fence around it does no harm', () => {
    expect(read('```json\n[{"onset": 0, "offset": 1, "hz": 440}]\n```\n').notes).toEqual([note(0, 1, 69)]);
  });

  test('comments and trailing commas are allowed', () => {
    expect(read('// mine\n[{"onset": 0, "offset": 1, "pitch": "A4",},]').notes).toEqual([note(0, 1, 69)]);
  });

  test.for([
    ['{\n  "notes": [\n    {"onset": 0 "offset": 1}]}', 'line 3, column 17: a comma is missing'],
    ['{"annotations": [{"namespace": "beat"}]}', 'the JAMS file has "beat"'],
    ['{"notes": [{"onset": 0, "offset": null, "hz": 440}]}', '"offset" of note 1 should be a number'],
    ['{"notes": [{"onset": 2, "offset": 1, "hz": 440}]}', 'note 1 runs from 2 s to 1 s'],
  ])('%j is refused', ([text, message]) => expect(() => read(text)).toThrow(message));
});

test.for(
  Object.entries({
    MIDI: midiFile([[tempo(0, 400_000)], [on(0, 60), pedal(1, 127), off(300, 60), on(0, 62), off(9, 62)]]),
    MAT: matFile(matrix('GTF0s', 2, [60, 0, 61, 48])),
    'packed MAT': matFile(matrix('GTNotes', 2, [1, 60, 2, 61]), true),
    JAMS: Buffer.from(jams),
  }),
)('a damaged %s file gives finite numbers or an InputError', ([, file]) => {
  const places = fc.nat(file.length - 1);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(places, fc.nat(255)), { maxLength: 3 }),
      fc.option(places, { nil: undefined, freq: 2 }),
      (changes, end) => {
        const bytes = Uint8Array.from(file);
        for (const [at, byte] of changes) bytes[at] = byte;
        try {
          return !JSON.stringify(read(bytes.slice(0, end), 'a', { sustainPedal: true })).includes('null');
        } catch (error) {
          return error instanceof InputError;
        }
      },
    ),
    { numRuns: 1500 },
  );
});
