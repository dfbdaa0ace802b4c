import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  defineNode,
  editPatch,
  edits,
  InputError,
  PatchError,
  port,
  portTypes,
  preset,
  withSettings,
} from '../../library/index.ts';
import { createLiveRun } from '../../library/live/index.ts';
import { patchOf } from '../support/harness.ts';
import {
  eventsOf,
  heldTriad,
  join,
  listen,
  pitchesOf,
  played,
  RATE,
  silence,
  starts,
  stillSounding,
  TRIAD,
} from '../support/live.ts';

const live = preset('live');
const piece = played('0.1 0.3 C4 E4; 0.45 0.3 G4 B4; 0.6 0.3 D3');
const base = { family: 'test', purpose: 'For a test.', params: {} };

/** Passes audio on, and fails at a sample of exactly 0.75. */
const fragile = defineNode({
  ...base,
  type: 'fragile',
  inputs: { audio: port(portTypes.audio, '') },
  outputs: { audio: port(portTypes.audio, '') },
  perFrame: () => (inputs) => {
    if (inputs.audio.includes(0.75)) throw new Error('too fragile');
    return inputs;
  },
});
const withFragile = editPatch(
  live,
  edits.addNode('fragile', 'fragile'),
  edits.connect('input.audio', 'fragile.audio'),
  edits.connect('fragile.audio', 'centre.audio'),
);

describe('the input', () => {
  test('may come in chunks of any length, even from one reused buffer', async () => {
    const whole = await eventsOf(live, piece);
    expect(pitchesOf(whole)).toEqual(expect.arrayContaining([50, 60, 64, 67, 71]));
    await fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 5000 }), { minLength: 1, maxLength: 6 }), async (lengths) => {
        const { run, events } = await listen(live);
        const buffer = new Float32Array(5000);
        for (let at = 0, turn = 0; at < piece.length; turn++) {
          const chunk = piece.subarray(at, (at += lengths[turn % lengths.length]));
          buffer.set(chunk);
          run.push(buffer.subarray(0, chunk.length));
        }
        run.end();
        expect(events).toEqual(whole);
      }),
      { numRuns: 8, examples: [[[1]]] },
    );
  });

  test('up to decidedAt gives the event, and one sample less does not', async () => {
    const [first] = await eventsOf(live, piece);
    const needed = Math.round(first.decidedAt * RATE);
    const { run, events } = await listen(live);
    run.push(piece.subarray(0, needed - 1));
    expect(events).toEqual([]);
    run.push(piece.subarray(needed - 1, needed));
    expect(events[0]).toEqual(first);
  });

  test('may hold samples that are no numbers or are wild, and later notes are still heard', async () => {
    const broken = Float32Array.of(NaN, Infinity, -Infinity, 1e30);
    const samples = join(broken, heldTriad());
    for (const name of ['live', 'kraft-2015']) {
      expect(await eventsOf(preset(name), samples)).toEqual(
        await eventsOf(preset(name), samples.slice().fill(0, 0, 4)),
      );
      expect(pitchesOf(await eventsOf(preset(name), samples))).toEqual(expect.arrayContaining(TRIAD));
    }
  });

  test.each(['live', 'kraft-2015'])(
    'keeps its times across a dropped stretch, through a resampler (%s)',
    async (name) => {
      const rate = 48000;
      const { run, events } = await listen(preset(name), { sampleRate: rate });
      const blockTimes = [];
      run.port('input.audio').subscribe(({ time }) => blockTimes.push(time));
      run.push(played('0.2 0.3 A3', rate).subarray(0, 0.51 * rate));
      run.push(silence(0.49, rate));
      run.skip(7 * rate + 5);
      run.push(heldTriad(1, rate));
      run.end();
      const onsetOf = (midi) => starts(events).find((event) => event.midi === midi).time;
      expect(Math.abs(onsetOf(57) - 0.2)).toBeLessThan(0.05);
      for (const midi of TRIAD) expect(Math.abs(onsetOf(midi) - 8.2)).toBeLessThan(0.05);
      expect(events.at(-1).decidedAt).toBe((9 * rate + 5) / rate);
      expect(blockTimes.filter((time) => time > 1 && time < 8)).toEqual([]);
      expect(stillSounding(events)).toEqual([]);
    },
  );

  test('that is unfit is refused', async () => {
    await expect(createLiveRun(live, { sampleRate: 44.1 })).rejects.toThrow(/sample rate must be/);
    await expect(createLiveRun(live, {})).rejects.toThrow(InputError);
    const { run } = await listen(live);
    expect(() => run.push(undefined)).toThrow(InputError);
    expect(() => run.skip(-1)).toThrow(InputError);
    expect(() => run.port('centre.audi')).toThrow(/Did you mean "centre.audio"/);
  });
});

describe('no note hangs', () => {
  const interruptions = {
    end: (run) => run.end(),
    stop: (run) => run.stop(),
    'a cut before the output': (run) => run.setPatch(editPatch(live, edits.disconnect('notes.notes'))),
    'a cut after the input': (run) => run.setPatch(editPatch(live, edits.disconnect('centre.audio'))),
    'a changed tracker': (run) => run.setPatch(withSettings(live, { lowestNote: 100 })),
    'a renamed tracker': (run) => run.setPatch(editPatch(live, edits.renameNode('track', 'other'))),
    'another preset': (run) => run.setPatch(preset('kraft-2015')),
    'an empty patch': (run) => run.setPatch(patchOf([])),
  };
  test.each(Object.keys(interruptions))('after %s', async (name) => {
    const { run, events } = await listen(live);
    run.push(heldTriad());
    expect(stillSounding(events)).toEqual(TRIAD);
    await interruptions[name](run);
    expect(stillSounding(events)).toEqual([]);
  });

  test('after a node fails, and the next patch starts it again', async () => {
    const { run, events } = await listen(withFragile, { nodes: [fragile] });
    run.push(heldTriad());
    expect(() => run.push(silence(0.1).fill(0.75))).toThrow('Node "fragile" (fragile) failed: too fragile');
    expect([pitchesOf(events), stillSounding(events)]).toEqual([TRIAD, []]);
    run.push(join(heldTriad(), silence(0.9)));
    expect(events).toHaveLength(6);
    await run.setPatch(withFragile);
    run.push(heldTriad());
    expect(stillSounding(events)).toEqual(TRIAD);
    expect(events.at(-1).time).toBeCloseTo(3.2, 1);
  });

  test('when a subscriber stops the run from within an event', async () => {
    const { run, events } = await listen(live);
    let completed = false;
    run.events().subscribe({ next: () => run.stop(), complete: () => (completed = true) });
    run.push(piece);
    expect(starts(events).length).toBeGreaterThan(0);
    expect(events.at(-1).decidedAt).toBe(events[0].decidedAt);
    expect([stillSounding(events), completed]).toEqual([[], true]);
  });

  test('whatever a node sends', async () => {
    const event = fc.record({
      type: fc.constantFrom('noteOn', 'noteOff'),
      midi: fc.constantFrom(60, 61, 60.5, 128, NaN),
      hz: fc.constant(260),
      velocity: fc.double(),
      onset: fc.double(),
      offset: fc.double(),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(event), async (script) => {
        const careless = defineNode({
          ...base,
          type: 'careless',
          inputs: { audio: port(portTypes.audio, '') },
          outputs: { notes: port(portTypes.notes, '') },
          stepwise: (_, emit) => ({ next: (__, { index }) => script[index / 64] && emit.notes(script[index / 64]) }),
        });
        const rows = [
          ['in', 'audio-in'],
          ['it', 'careless', { audio: 'in.audio' }],
          ['out', 'notes-out', { notes: 'it.notes' }],
        ];
        const events = await eventsOf(patchOf(rows), silence(0.05), { nodes: [careless] });
        expect(stillSounding(events)).toEqual([]);
        expect(starts(events)).toHaveLength(
          script.filter(({ type, midi }) => type === 'noteOn' && [60, 61].includes(midi)).length,
        );
        expect(events.filter(({ velocity }) => !(velocity >= 1 && velocity <= 127))).toEqual([]);
      }),
    );
  });

  test.each(['live', 'kraft-2014', 'deviation-acf'])(
    'after any run of edits to %s, which then works as before',
    async (name) => {
      const patch = preset(name);
      const edit = fc.oneof(
        fc.constantFrom(...patch.wires.map(({ to }) => edits.disconnect(to))),
        fc.constantFrom(
          ...Object.keys(patch.nodes).flatMap((id) => [edits.setBypass(id, true), edits.renameNode(id, 'new')]),
        ),
      );
      const chord = played('0 2 C4 E4 G4');
      await fc.assert(
        fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 6 }), async (changes) => {
          const { run, events } = await listen(patch, { sampleRate: RATE });
          run.push(chord.subarray(0, 0.6 * RATE));
          for (const [turn, change] of changes.entries()) {
            await run.setPatch(editPatch(patch, change));
            run.push(chord.subarray(0.6 * RATE + 5000 * turn).subarray(0, 5000));
          }
          await run.setPatch(patch);
          run.push(silence(1));
          expect(stillSounding(events)).toEqual([]);
          events.length = 0;
          run.push(played('0.2 0.8 A3'));
          run.end();
          const { time } = starts(events).find(({ midi }) => midi === 57);
          expect(Math.abs(time - (1.8 + (5000 * changes.length) / RATE))).toBeLessThan(0.08);
        }),
        { numRuns: 5 },
      );
    },
  );
});

describe('while the sound runs', () => {
  test('a branch that is added, probed and taken out changes no event', async () => {
    const { run, events } = await listen(live);
    const branch = [edits.addNode('level', 'frame-level'), edits.connect('newest.frames', 'level.frames')];
    const levels = [];
    run.push(piece.subarray(0, 10000));
    await run.setPatch(editPatch(live, ...branch));
    run.port('level.level').subscribe(({ time }) => levels.push(time));
    run.push(piece.subarray(10000, 25000));
    await run.setPatch(live);
    run.push(piece.subarray(25000));
    run.end();
    expect(events).toEqual(await eventsOf(live, piece));
    expect(levels[0]).toBeCloseTo(10000 / RATE, 1);
    expect(levels.at(-1)).toBeCloseTo(25000 / RATE, 1);
  });

  test('a node keeps its state though the wire after it is loose for a while', async () => {
    const patch = preset('kraft-2015');
    const lastPower = async (between) => {
      const { run } = await listen(patch);
      run.push(heldTriad(0.5));
      await run.setPatch(between);
      run.push(silence(0.1));
      await run.setPatch(patch);
      let power;
      run.port('prepare/power.power').subscribe(({ data }) => (power = data));
      return power;
    };
    expect(await lastPower(patch)).toBeGreaterThan(0.001);
    expect(await lastPower(editPatch(patch, edits.disconnect('notes-out.notes')))).toBe(await lastPower(patch));
  });

  test('what a late probe has received never changes afterwards', async () => {
    const { run } = await listen(live);
    run.push(piece.subarray(0, 10000));
    const received = [];
    for (const address of ['resample.audio', 'newest.frames', 'medium.spectrum', 'acf.lag', 'features.features']) {
      run.port(address).subscribe(({ data }) => received.push([data, structuredClone(data)]));
    }
    run.push(piece.subarray(10000, 13000));
    expect(received.length).toBeGreaterThan(50);
    for (const [data, copy] of received) expect(data).toEqual(copy);
  });

  test('a constant can be turned', async () => {
    const rows = (value) => [
      ['in', 'audio-in'],
      ['power', 'constant', {}, { value }],
      ['scale', 'normalise', { audio: 'in.audio', power: 'power.value' }],
    ];
    const { run } = await listen(patchOf(rows(1)));
    let sample;
    run.port('scale.audio').subscribe(({ data }) => (sample = data.at(-1)));
    for (const [power, expected] of [
      [1, 0.5],
      [4, 0.25],
      [16, 0.125],
    ]) {
      await run.setPatch(patchOf(rows(power)));
      run.push(silence(0.5).fill(0.5));
      expect(sample).toBeCloseTo(expected, 5);
    }
  });

  test('a node that fails on a side branch leaves the notes alone', async () => {
    const patch = editPatch(live, edits.addNode('side', 'fragile'), edits.connect('input.audio', 'side.audio'));
    const samples = piece.with(12000, 0.75);
    const { run, events } = await listen(patch, { nodes: [fragile] });
    run.port('side.audio').subscribe();
    expect(() => run.push(samples)).toThrow(PatchError);
    run.end();
    expect(events).toEqual(await eventsOf(live, samples));
  });

  test('the last of two overlapping changes counts', async () => {
    const slow = defineNode({ ...fragile, type: 'slow', prepare: () => loaded.promise });
    const loaded = { promise: undefined, finish: undefined };
    loaded.promise = new Promise((resolve) => (loaded.finish = resolve));
    const { run, events } = await listen(patchOf([]), { nodes: [slow] });
    const first = run.setPatch(
      patchOf([
        ['in', 'audio-in'],
        ['slow', 'slow', { audio: 'in.audio' }],
      ]),
    );
    await run.setPatch(live);
    loaded.finish();
    await first;
    run.push(heldTriad());
    expect(stillSounding(events)).toEqual(TRIAD);
  });
});

test('a patch that cannot run is refused at the start, and reported later', async () => {
  const cut = editPatch(live, edits.disconnect('centre.audio'));
  await expect(listen(cut)).rejects.toThrow(/"centre".*needs a wire/);
  expect(await (await listen(live)).run.setPatch(cut)).toMatchObject([{ node: 'centre', port: 'audio' }]);
  const selfPlaying = editPatch(
    live,
    edits.addNode('tones', 'synthesiser'),
    edits.connect('tones.audio', 'centre.audio'),
  );
  await expect(listen(selfPlaying)).rejects.toThrow(/"tones".*cannot run live/);
});
