// The stages are found by their ports, so a new node joins these tests by itself.
import { describe, expect, it } from 'vitest';
import { synthesise } from '../../library/demo.ts';
import { diagnose } from '../../library/diagnosis/diagnose.ts';
import { calibrate } from '../../library/index.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { DECIDERS, pairing, SALIENCES } from '../../scripts/pairings.ts';
import { dataOf, patchOf, runNode, streamOf } from '../support/harness.ts';
import { constantOf, midiToHz, notesIn } from '../support/stages.ts';

const nodeSet = nodeSetWith();
const namesOf = (port) => port.types.map(({ name }) => name);
const takesSalience = (port) => ['candidates', 'semitones'].every((name) => namesOf(port).includes(name));
const isRequired = ([, port]) => !port.optional;
const stages = [...nodeSet.nodes.values()].filter(
  ({ family, inputs }) =>
    ['salience', 'tracking'].includes(family) &&
    Object.values(inputs).some(takesSalience) &&
    Object.entries(inputs)
      .filter(isRequired)
      .every(([, port]) => takesSalience(port) || ['peaks', 'value'].includes(namesOf(port)[0])),
);

// Lets it decide in the single frame that the tuning tests give.
const ONE_FRAME = {
  'partial-subtraction': { startingAmplitude: 1e-6, startingPower: 1e-6, onAmplitude: 0, offPower: 0 },
};

async function notesAfter(stage, salience, others) {
  const inputs = Object.entries(stage.inputs)
    .filter(isRequired)
    .map(([name, port]) => [name, takesSalience(port) ? salience : others[namesOf(port)[0]]]);
  const tuning = others.tuning && { tuning: others.tuning };
  const [first] = Object.values(
    await runNode(stage, { ...Object.fromEntries(inputs), ...tuning }, ONE_FRAME[stage.type]),
  );
  return dataOf(first);
}

// As a user swaps: the stage is wired in with its defaults, nothing is normalised, and then the patch is calibrated.
describe('any paper’s salience feeds any deciding stage', () => {
  const { audio, notes } = synthesise({ score: '0.1 0.5 A3; 0.7 0.5 E4' });

  // No threshold mends a salience that is no likelihood, or one from which the partials have been taken.
  const REASONS = {
    'track-notes': /track-notes\) passes nothing.*from 0 to 1/,
    'partial-subtraction': /partial-subtraction\) passes nothing.*Without a partial/,
  };

  it('knows every node that decides', () => {
    const deciding = stages.filter(({ outputs }) => namesOf(Object.values(outputs)[0]).join() === 'pitches');
    const paired = Object.values(DECIDERS).flat();
    expect(paired).toEqual(expect.arrayContaining(deciding.map(({ type }) => type)));
  });

  it.each(Object.keys(SALIENCES).flatMap((salience) => Object.keys(DECIDERS).map((decider) => [salience, decider])))(
    '%s, %s',
    async (salience, decider) => {
      const { patch } = await calibrate(pairing(salience, decider), [{ audio, truth: { notes } }]);
      const found = (await transcribe(patch, audio)).notes.map(({ midi }) => midi);
      if (decider in REASONS && found.length === 0) {
        expect((await diagnose(patch, audio)).message).toMatch(REASONS[decider]);
      } else if (decider === 'note-tracker' && salience.includes('picks')) {
        // The picks have no partials, so the tracker may take one for the partial of a lower note.
        expect(found.length > 0 || (await diagnose(patch, audio)) !== undefined).toBe(true);
      } else {
        expect(found).toEqual(expect.arrayContaining([57, 64]));
      }
    },
  );

  it('band-rejection does not measure a single channel against its lobe at lag 0', async () => {
    const values = Float32Array.from(
      { length: 400 },
      (_, lag) =>
        Math.exp(-lag / 10) + 0.2 * Math.exp(-((lag - 200) ** 2) / 50) + 0.01 * Math.exp(-((lag - 300) ** 2) / 50),
    );
    const lag = streamOf('lag', [[values], [values]], { lags: 400, bands: [{ lowHz: 0, highHz: 22050 }] });
    const [high, low] = [200, 300].map((at) => ({ lag: at, height: values[at], channel: 0 }));
    const { peaks } = await runNode(nodeSet.nodes.get('band-rejection'), {
      lag,
      peaks: streamOf('lag-peaks', [[high], [low]]),
    });
    expect(dataOf(peaks)).toEqual([[high], []]);
  });
});

describe('a tuning feeds any quantiser', () => {
  const BAROQUE = 415;
  const quantisers = stages.filter(({ outputs }) => Object.values(outputs).some((port) => !port.sameAs));
  const partials = [1, 2, 3].map((harmonic) => ({ hz: harmonic * midiToHz(57, BAROQUE), salience: 1 / harmonic }));

  it.each(quantisers.filter(({ type }) => type !== 'joint-search').map((stage) => [stage.type, stage]))(
    '%s',
    async (_, stage) => {
      const lowest = async (tuning) => {
        const [frame] = await notesAfter(stage, streamOf('candidates', [partials]), { tuning });
        return frame instanceof Float32Array ? 48 + frame.indexOf(1) : notesIn(frame)[0];
      };
      expect([await lowest(undefined), await lowest(constantOf(BAROQUE))]).toEqual([56, 57]);
    },
  );

  it('from a constant, in a whole patch', async () => {
    const patch = preset('pertusa-2008');
    const { nodes, wires } = patchOf([['a4', 'constant', {}, { value: BAROQUE }]]);
    wires.push({ from: 'a4.value', to: 'threshold.tuning' });
    const tuned = { ...patch, nodes: { ...patch.nodes, ...nodes }, wires: [...patch.wires, ...wires] };
    const { notes } = await transcribe(tuned, synthesise({ score: '0 0.5 A3', tuning: BAROQUE }).audio);
    expect(notes.map(({ midi }) => midi)).toEqual([57]);
  });
});
