// The subpatches of Pertusa and Robertson, against the two nodes that do the same in one.
import { describe, expect, test } from 'vitest';
import {
  checkPatch,
  createRun,
  defineNode,
  editPatch,
  edits,
  port,
  portTypes,
  preset,
  synthesise,
  transcribe,
  withSettings,
} from '../../library/index.ts';
import { fused } from '../support/fused.ts';

const SCORE = '0 0.5 A2 E4; 0.1 0.35 C#5; 0.55 0.2 G5; 0.6 0.5 D3 D4 F#4 A4; 1.15 0.4 C3 G3 C4 E4; 1.6 0.3 D3 A4';
const audio = () => synthesise({ score: SCORE, noise: 0.01, decay: 12 }).audio;

async function streamsOf(patch, ...addresses) {
  const run = createRun(patch, audio());
  const streams = addresses.map(() => []);
  addresses.forEach((address, at) => run.port(address).subscribe(({ data }) => streams[at].push(data)));
  await run.start();
  return streams;
}
const closeTo = (items) => items.map((item) => ({ ...item, salience: expect.closeTo(item.salience, 4) }));

describe('pertusa-2008', () => {
  const patch = preset('pertusa-2008');
  const winnersOf = async (changed) => (await streamsOf(changed, 'search.candidates'))[0];
  const inSearch = (...steps) => editPatch(patch, ...steps.map((step) => edits.inside('combination-search', step)));

  test.each([
    {},
    { 'search.maxCandidates': 12, 'search.relativeLoudness': 0.3, 'search.smoothness': 2 },
    { H: 16, fr: 25, F: 7, 'search.followPartials': false },
  ])('finds the winners of joint-search with %o', async (settings) => {
    const open = withSettings(patch, settings);
    const expected = await winnersOf(fused(open, 'search', 'joint-search'));
    expect(Math.max(...expected.map(({ length }) => length))).toBeGreaterThan(2);
    expect(await winnersOf(open)).toEqual(expected.map(closeTo));
  });

  test('leaves smoothness out alike by bypass, by an exponent of 0 and by a window of one weight', async () => {
    const bypassed = await winnersOf(inSearch(edits.setBypass('smoothness', true)));
    expect(bypassed).not.toEqual(await winnersOf(patch));
    expect(await winnersOf(withSettings(patch, { 'search.smoothness': 0 }))).toEqual(bypassed);
    expect(await winnersOf(withSettings(patch, { 'search.window': '1' }))).toEqual(bypassed);
  });

  test('takes an expression in the place of smoothness', async () => {
    const replaced = inSearch(
      edits.removeNode('smoothness'),
      edits.addNode('mine', 'expression', { formula: 'a - b' }),
      edits.connect('loudness.loudness', 'mine.a'),
      edits.connect('sharpness.sharpness', 'mine.b'),
      edits.connect('mine.out', 'rate.salience'),
      edits.connect('mine.out', 'choose.salience'),
    );
    expect(await winnersOf(replaced)).toEqual((await winnersOf(patch)).map(closeTo));
  });

  test('smooths by the window that it is given, and refuses one with no centre', async () => {
    const [before, after] = await streamsOf(
      withSettings(patch, { 'search.window': '1, 2, 1' }),
      'search/share.patterns',
      'search/smooth.patterns',
    );
    const p = before[5].values;
    expect(after[5].values[0]).toBeCloseTo((2 * p[0] + p[1]) / 4, 5);
    expect(after[5].values[13]).toBeCloseTo((p[12] + 2 * p[13] + p[14]) / 4, 5);
    expect(checkPatch(withSettings(patch, { 'search.window': '1 1' }))[0].message).toContain('odd number');
  });

  test('says so if a table from before the sharing meets one from after it', async () => {
    const crossed = inSearch(edits.connect('patterns.patterns', 'loudness.patterns'));
    await expect(winnersOf(crossed)).rejects.toThrow(/"search\/smoothness".*share-partials/);
  });
});

describe('robertson-2009', () => {
  const patch = preset('robertson-2009');
  const PORTS = ['pitches', 'power', 'residual', 'weights', 'medians'].map((name) => `tracker.${name}`);
  const gap = (first, second) =>
    Math.max(
      ...first.map((frame, at) =>
        Math.max(
          ...(frame.salience ?? frame).map((number, place) =>
            Math.abs(number - (second[at].salience ?? second[at])[place]),
          ),
        ),
      ),
    );

  test.each([
    {},
    { 'tracker.riseTime': 0.07, 'tracker.spread': 2, 'tracker.feedback': 1, 'tracker.learningTime': 0.2, θr: 1.1 },
    { L: 9, 'tracker.startingWeights': '1 0.8' },
  ])('gives what partial-subtraction gives at all five ports with %o', async (settings) => {
    const open = withSettings(patch, settings);
    const [pitches, ...tables] = await streamsOf(open, ...PORTS);
    const [expected, ...expectedTables] = await streamsOf(fused(open, 'tracker', 'partial-subtraction'), ...PORTS);
    expect(Math.max(...expected.map(({ length }) => length))).toBeGreaterThan(2);
    expect(pitches).toEqual(expected.map(closeTo));
    for (const [at, table] of tables.entries()) expect(gap(table, expectedTables[at])).toBeLessThan(1e-4);
  });

  test('starts from the weights that it is given, and lets further ones fall as 1 / k', async () => {
    const [[first]] = await streamsOf(
      withSettings(patch, { L: 4, 'tracker.startingWeights': '1 0.75' }),
      'tracker/last-weights.out',
    );
    expect([...first.subarray(4 * 60, 4 * 61)]).toEqual([1, 0.75, 0.5, 0.375]);
  });

  test('loses the controls of a rule that is removed, all the way up', () => {
    const changed = editPatch(withSettings(patch, { θr: 2 }), edits.inside('each-note', edits.removeNode('on')));
    expect(Object.keys(changed.controls)).toEqual(['N', 'L', 'θ-minus', 'α']);
    expect(checkPatch(changed).map(({ node, port }) => [node, port])).toEqual([['tracker/each-note/state', 'starts']]);
  });

  test('dates its notes 40 ms before the frames in which they start', async () => {
    const [decided, dated] = await streamsOf(patch, 'notes.notes', 'backdate.notes');
    const late = (events) => events.filter((_, at) => decided[at].onset > 0.1).map(({ onset }) => onset);
    expect(late(decided).length).toBeGreaterThan(5);
    expect(late(dated)).toEqual(late(decided).map((onset) => onset - 0.04));
    for (const { onset, offset = Infinity } of dated) expect([onset >= 0, offset > onset]).toEqual([true, true]);
  });

  test('ends a note below the power at which it starts one', () => {
    const { params } = fused(patch, 'tracker', 'partial-subtraction').nodes.tracker;
    expect(params.offPower).toBeLessThan(params.onPower);
  });
});

test.each(['kraft-2014', 'kraft-2015', 'pertusa-2008', 'degani-2014', 'robertson-2009'])(
  '%s has its citation, controls, and a place in a group for every node',
  (name) => {
    const { description, controls, nodes, layout, groups } = preset(name);
    expect(description).toMatch(new RegExp(`“.+”, Proc\\. .*${name.slice(-4)}\\.$`));
    expect(Object.keys(controls).length).toBeGreaterThanOrEqual(5);
    expect(Object.keys(layout).sort()).toEqual(Object.keys(nodes).sort());
    expect(groups.flatMap((group) => group.nodes).sort()).toEqual(Object.keys(nodes).sort());
  },
);

test('robertson-2009 sends the same tables whether or not its loop is probed, so that none is reused too soon', async () => {
  const ports = ['power', 'residual', 'weights', 'medians'].map((name) => `tracker.${name}`);
  const probed = await streamsOf(preset('robertson-2009'), ...ports, 'tracker/each-note/subtract.rest');
  const flat = (streams) => streams.map((frames) => frames.map((frame) => (frame.salience ?? frame).join()));
  expect(flat(await streamsOf(preset('robertson-2009'), ...ports))).toEqual(flat(probed.slice(0, 4)));
});

test('kraft-2014 sends the same pruned SACF whether or not its loop is probed', async () => {
  const [probed] = await streamsOf(preset('kraft-2014'), 'iterate.sacf', 'iterate/prune.lag');
  const [alone] = await streamsOf(preset('kraft-2014'), 'iterate.sacf');
  const sums = (frames) => frames.map(([values]) => values.reduce((sum, value) => sum + value));
  expect(new Set(sums(alone)).size).toBeGreaterThan(10);
  expect(sums(alone)).toEqual(sums(probed));
});

test('a node of the user’s in the loop of kraft-2014 may keep the arrays that it is given', async () => {
  const kept = [];
  const keeper = defineNode({
    type: 'keeper',
    family: 'lag',
    purpose: 'Keeps what passes.',
    inputs: { lag: port(portTypes.lag, 'Any.') },
    outputs: { lag: port(portTypes.lag, 'The same.') },
    params: {},
    perFrame:
      () =>
      ({ lag }) => {
        kept.push([lag[0], lag[0].slice()]);
        return { lag };
      },
  });
  const { to } = preset('kraft-2014').subpatches['pick-and-prune'].wires.find(({ from }) => from === 'prune.lag');
  const steps = [
    edits.addNode('keeper', 'keeper'),
    edits.connect('prune.lag', 'keeper.lag'),
    edits.connect('keeper.lag', to),
  ];
  const patch = editPatch(preset('kraft-2014'), ...steps.map((step) => edits.inside('pick-and-prune', step)));
  await transcribe(patch, audio(), { nodes: [keeper] });
  expect(kept.length).toBeGreaterThan(100);
  expect(kept.filter(([array, copy]) => array.some((value, at) => value !== copy[at]))).toHaveLength(0);
});
