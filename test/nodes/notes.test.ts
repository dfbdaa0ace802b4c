import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { editPatch, edits } from '../../graph-runtime/document/edits.ts';
import { checkPatch, withSettings } from '../../library/configure.ts';
import { builtInNodes } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';
import { dataOf, runNode, streamOf } from '../support/harness.ts';
import { listen, played, starts, stillSounding } from '../support/live.ts';
import { metricalPiece } from '../support/metrical-pieces.ts';
import { note, rowsOf, someNotes } from '../support/notes.ts';

/** Runs a node on notes, as events in order of time. It fails if a start and an end do not pair. */
async function through(type: string, params, notes, live = false) {
  const events = notes
    .flatMap(({ offset, ...start }) => [
      [offset, { type: 'noteOff', ...start, offset }],
      [start.onset + 1e-9, { type: 'noteOn', ...start }],
    ])
    .sort(([a], [b]) => a - b)
    .map(([, event]) => event);
  const inputs = { notes: streamOf('notes', events, { timing: 'events' }) };
  const sent = dataOf((await runNode(builtInNodes[type], inputs, params, { live })).notes);
  const sounding = new Map();
  for (const event of sent) {
    expect(sounding.has(event.midi)).toBe(event.type === 'noteOff');
    if (event.type === 'noteOn') sounding.set(event.midi, event.onset);
    else
      expect([event.onset, sounding.get(event.midi) < event.offset, sounding.delete(event.midi)]).toEqual([
        event.onset,
        true,
        true,
      ]);
  }
  expect([...sounding]).toEqual([]);
  return sent.filter(({ type }) => type === 'noteOff').sort((a, b) => a.onset - b.onset || a.midi - b.midi);
}

const rowsThrough = async (type, params, rows) =>
  rowsOf(
    await through(
      type,
      params,
      rows.map((row) => note(...row)),
    ),
  );

const SETTINGS = {
  transpose: { semitones: 7 },
  'snap-to-scale': { scale: 'major-pentatonic' },
  'filter-notes': { shortest: 0.2, highest: 62 },
  'join-notes': { longestGap: 0.3 },
  'lengthen-notes': { extra: 0.1, atLeast: 0.8 },
  'quantise-notes': { grid: '1/8' },
};

test.each(Object.entries(SETTINGS))('%s pairs every start with one later end, for a file and live', (type, params) =>
  fc.assert(
    fc.asyncProperty(someNotes, fc.boolean(), async (notes, live) => void (await through(type, params, notes, live))),
  ),
);

test('transpose moves frequency and bends too, and drops what leaves the range', async () => {
  const notes = [note(0, 1, 69, { contour: [{ time: 0, hz: 442 }] }), note(0, 1, 120)];
  expect(await through('transpose', { semitones: 12 }, notes)).toMatchObject([
    { midi: 81, hz: 880, contour: [{ hz: 884 }] },
  ]);
});

test('snap-to-scale goes the way that the frequency leans, and strikes a shared pitch again', async () => {
  const notes = [note(0, 1, 61, { hz: 280 }), note(2, 3, 61, { hz: 274 }), note(2.5, 2.8, 60)];
  expect(rowsOf(await through('snap-to-scale', { scale: 'major' }, notes))).toEqual([
    [0, 1, 62],
    [2, 2.5, 60],
    [2.5, 3, 60],
  ]);
});

test.each([
  [{ lowest: 61 }, [62, 64]],
  [{ highest: 62 }, [60, 62]],
  [{ shortest: 0.2 }, [62, 64]],
  [{ longest: 1 }, [60, 62]],
  [{ softest: 50 }, [60, 64]],
  [{ loudest: 50 }, [62]],
  [{ leastConfidence: 0.5 }, [60, 62]],
])('filter-notes with %j keeps %j', async (params, kept) => {
  const notes = [note(0, 0.1, 60), note(1, 1.5, 62, { velocity: 30 }), note(2, 4, 64, { confidence: 0.4 })];
  expect((await through('filter-notes', params, notes)).map(({ midi }) => midi)).toEqual(kept);
});

test('join-notes bridges short gaps at one pitch, and lengthen-notes stops at the next strike', async () => {
  const rows = [[0, 0.5, 60], [0.54, 1, 60], [1.02, 1.1, 62], [1.2, 1.5, 60]]; // prettier-ignore
  expect(await rowsThrough('join-notes', {}, rows)).toEqual([
    [0, 1, 60],
    [1.02, 1.1, 62],
    [1.2, 1.5, 60],
  ]);
  expect(await rowsThrough('lengthen-notes', { extra: 0.1, atLeast: 0.3 }, rows)).toEqual([
    [0, 0.54, 60],
    [0.54, 1.1, 60],
    [1.02, 1.32, 62],
    [1.2, 1.6, 60],
  ]);
});

test('quantise-notes uses a given beat with a strength, or finds one', async () => {
  const given = { tempo: 60, firstBeat: 0.1, grid: '1/8' };
  const rows = [[0.2, 0.3, 60], [1, 2.2, 64]]; // prettier-ignore
  expect(await rowsThrough('quantise-notes', given, rows)).toEqual([
    [0.1, 0.6, 60],
    [1.1, 2.1, 64],
  ]);
  expect(await rowsThrough('quantise-notes', { ...given, strength: 0.5 }, rows)).toEqual([
    [0.15, 0.45, 60],
    [1.05, 2.15, 64],
  ]);
  const { notes } = metricalPiece(1, 'solo', 97, { scatter: 0.01 });
  const misses = (await through('quantise-notes', { beat: 'found' }, notes)).map(
    ({ onset }, at) => onset - notes[at].written,
  );
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.006);
});

describe('live, with no later note to push them on', () => {
  const samples = played('0.3 0.4 C4; 0.8 0.1 C4; 2.4 0.01 C8');
  async function eventsWith(type: string, params) {
    const base = preset('live');
    const { from } = base.wires.find(({ to }) => to === 'notes.notes');
    const wires = [
      ...base.wires.filter(({ to }) => to !== 'notes.notes'),
      { from, to: 'added.notes' },
      { from: 'added.notes', to: 'notes.notes' },
    ];
    const { run, events } = await listen({ ...base, nodes: { ...base.nodes, added: { type, params } }, wires });
    run.push(samples.subarray(0, 2.2 * 44100));
    const heard = [...events];
    run.stop();
    return heard;
  }

  test.each(Object.entries(SETTINGS))('%s ends its notes', async (type, params) => {
    const events = await eventsWith(type, params);
    expect(starts(events).length).toBeGreaterThan(0);
    expect(stillSounding(events)).toEqual([]);
  });

  test('a joined and a lengthened note start at once, and a quantised one waits for its step', async () => {
    const timesOf = async (type, params) => (await eventsWith(type, params)).map(({ decidedAt }) => decidedAt);
    const near = (...times) => times.map((time) => expect.closeTo(time, 1));
    const [start, , again, end] = await timesOf('transpose', {});
    expect(await timesOf('join-notes', { longestGap: 0.3 })).toEqual([start, ...near(end + 0.3)]);
    expect(await timesOf('lengthen-notes', { atLeast: 1 })).toEqual([start, again, again, ...near(1.8)]);
    expect(await timesOf('quantise-notes', { grid: '1/4' })).toEqual(near(0.5, 1, 1, 1.5));
    expect(await timesOf('filter-notes', { shortest: 0.3 })).toEqual(
      near(start + 0.3, (await timesOf('transpose', {}))[1]),
    );
  });
});

test('a pitch can be named wherever a MIDI number is set, and the patch holds the number', () => {
  const patch = withSettings(preset('transcribe'), { lowestNote: 'C3', highestNote: ' bb5' });
  expect(patch.nodes.track.params).toMatchObject({ lowestNote: 48, highestNote: 82 });
  expect(() => withSettings(patch, { lowestNote: 'H2' })).toThrow('or a note name such as C3, but is "H2"');
  expect(checkPatch(editPatch(patch, edits.setParam('track', 'lowestNote', 'C3')))[0].message).toContain(
    'Write 48 for "C3"',
  );
  const unnamed = Object.values(builtInNodes).flatMap(({ type, params }) =>
    Object.entries(params).flatMap(([name, spec]) =>
      spec.min === 0 && spec.max === 127 && !spec.names ? `${type}.${name}` : [],
    ),
  );
  expect(unnamed).toEqual([]);
});
