import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { describeChanges } from '../../library/changes.ts';
import { diagnose } from '../../library/diagnosis/diagnose.ts';
import { calibrate, defineNode, editPatch, edits, param, port, portTypes } from '../../library/index.ts';
import { preset, presetNames, score, synthesise, transcribe, withSettings } from '../../library/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';

const { audio, notes } = synthesise({ score: '0.1 0.6 A3 E4; 0.8 0.6 C4 G4' });
const swapped = editPatch(preset('kraft-2015'), edits.replaceNode('threshold', 'hmm-tracking'));
const frameF = async (patch, nodes?) => score({ notes }, await transcribe(patch, audio, { nodes })).frames['F-measure'];

async function lossesOf(patch, sound, nodes?) {
  const losses = [];
  await transcribe(patch, sound, { nodes, onLoss: (loss) => losses.push(loss) });
  return losses;
}

describe('a lost result', () => {
  test('is traced to the threshold, with its input’s true peak', async () => {
    const passing = await transcribe(withSettings(preset('kraft-2015'), { 'threshold.threshold': 0 }), audio);
    const peak = Math.max(...passing.frames.flatMap(({ pitches }) => pitches.map(({ salience }) => salience)));
    const message = `Node "threshold" (hmm-tracking) passes nothing: its input peaks at ${Number(peak.toPrecision(2))} and its threshold is 0.2.`;
    expect(await lossesOf(swapped, audio)).toEqual([
      { node: 'threshold', input: 'combine.semitones', remedy: 'calibrate', message },
    ]);
  });

  test('names the first such node, also inside a loop', async () => {
    const patch = withSettings(preset('kraft-2014'), { 'iterate.peakThreshold': 500, 'threshold.threshold': 500 });
    expect(await diagnose(patch, audio)).toMatchObject({ node: 'iterate/peaks', remedy: 'calibrate' });
  });

  test('names the values of a node that follows no scale', async () => {
    const patch = withSettings(preset('degani-2014'), { 'gate.threshold': 40 });
    expect(await diagnose(patch, audio)).toMatchObject({
      node: 'gate',
      remedy: 'reset',
      defaults: { 'gate.threshold': -30 },
    });
  });

  test('is found in a branch, although the others still give notes', async () => {
    const patch = withSettings(preset('vote'), { 'kraft-2015/threshold.threshold': 5 });
    expect(await frameF(patch)).toBeGreaterThan(0.5);
    expect(await lossesOf(patch, audio)).toMatchObject([{ node: 'kraft-2015/threshold' }]);
  });

  test.each([0, 0.001, 0.1])('is not claimed for silence or for noise of %d', async (level) => {
    const random = seededRandom(1);
    const samples = Float32Array.from({ length: 44100 }, () => level * (2 * random() - 1));
    expect(await lossesOf(swapped, { samples, sampleRate: 44100 })).toEqual([]);
  });

  test.each(presetNames)('is not looked for after a run of %s, which reads its audio no more often', async (name) => {
    let opened = 0;
    const counting = { ...audio, open: () => (opened++, audio.open()) };
    await transcribe(preset(name), counting);
    const usual = opened;
    expect(await lossesOf(preset(name), counting)).toEqual([]);
    expect(opened).toBe(2 * usual);
  });
});

describe('calibrate', () => {
  test('mends a swap without truth, says so, and changes only the threshold', async () => {
    const { patch, before, withoutTruth } = await calibrate(swapped, [{ audio, name: 'chords' }]);
    expect([before, withoutTruth]).toEqual([0, ['chords']]);
    expect(await frameF(patch)).toBeGreaterThan(0.75);
    expect(describeChanges(swapped, patch, nodeSetWith())[0]).toMatch(/^Set threshold.threshold from 0.2 to 0.000/);
  });

  test('fits a user’s own node at any scale', async () => {
    const gate = defineNode({
      type: 'own-gate',
      family: 'tracking',
      purpose: 'Keeps what is high enough.',
      inputs: { in: port(portTypes.pitches, 'All.') },
      outputs: { pitches: port(portTypes.pitches, 'Some.') },
      params: {
        least: param.number({
          description: 'x',
          default: 1e9,
          min: 0,
          max: 1e12,
          scalesWith: 'in',
          tooLow: 'x',
          tooHigh: 'x',
        }),
      },
      perFrame:
        ({ params }) =>
        (inputs) => ({ pitches: inputs.in.filter(({ salience }) => salience > params.least) }),
    });
    const own = editPatch(
      withSettings(preset('kraft-2015'), { 'threshold.threshold': 0 }),
      edits.addNode('mine', 'own-gate'),
      edits.connect('threshold.pitches', 'mine.in'),
      ...['notes', 'pitches-out'].map((id) => edits.connect('mine.pitches', `${id}.pitches`)),
    );
    expect(await lossesOf(own, audio, [gate])).toMatchObject([{ node: 'mine', remedy: 'calibrate' }]);
    const { patch, after } = await calibrate(own, [{ audio, truth: { notes } }], { nodes: [gate] });
    expect(after).toBeGreaterThan(0.75);
    expect(await frameF(patch, [gate])).toBeCloseTo(after, 6);
  });

  test('refuses a recording with nothing to go by, and stops when told to', async () => {
    const silence = { samples: new Float32Array(44100), sampleRate: 44100 };
    const said = [];
    await expect(calibrate(swapped, [{ audio: silence }], { onMessage: (text) => said.push(text) })).rejects.toThrow(
      /no recording left/,
    );
    expect(said).toEqual([expect.stringContaining('hears no notes')]);
    await expect(calibrate(swapped, [{ audio }], { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  });

  test('a declaration must name an input to scale with', () => {
    const least = param.number({
      description: 'x',
      default: 1,
      min: 0,
      max: 1,
      scalesWith: 'on',
      tooLow: 'x',
      tooHigh: 'x',
    });
    expect(() =>
      defineNode({ type: 'x', family: 'x', purpose: 'x', inputs: {}, outputs: {}, params: { least } }),
    ).toThrow(/"on", which is not an input/);
  });
});
