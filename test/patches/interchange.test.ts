// The stages are found by their ports, so a new node joins these tests by itself.
import { describe, expect, it } from 'vitest';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { synthesise } from '../../library/demo.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { dataOf, patchOf, record, runNode, streamOf } from '../support/harness.ts';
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
const givesSalience = ({ outputs }) => namesOf(Object.values(outputs)[0])[0] !== 'vector';

// Its thresholds are made for amplitudes.
const SETTINGS = {
  'partial-subtraction': { startingAmplitude: 1e-6, startingPower: 1e-6, onAmplitude: 0, offPower: 0 },
};

async function notesAfter(stage, salience, others) {
  const inputs = Object.entries(stage.inputs)
    .filter(isRequired)
    .map(([name, port]) => [name, takesSalience(port) ? salience : others[namesOf(port)[0]]]);
  const tuning = others.tuning && { tuning: others.tuning };
  const [first] = Object.values(
    await runNode(stage, { ...Object.fromEntries(inputs), ...tuning }, SETTINGS[stage.type]),
  );
  return dataOf(first);
}

describe('any salience feeds any later stage', () => {
  it('knows the stages', () => {
    const types = stages.map(({ type }) => type);
    expect(types).toEqual(expect.arrayContaining(['combine', 'hmm-tracking', 'joint-search', 'smooth', 'strongest']));
  });

  it.each([
    ['kraft-2014', 'iterate.found'],
    ['kraft-2015', 'spectral-salience.candidates'],
    ['kraft-2015', 'lag-salience.candidates'],
    ['kraft-2015', 'combine.semitones'],
    ['pertusa-2008', 'candidates.candidates'],
    ['pertusa-2008', 'search.candidates'],
    ['degani-2014', 'salience.candidates'],
    ['robertson-2009', 'tracker.pitches'],
    ['harmonic-sum', 'salience.candidates'],
    ['peak-threshold', 'salience.candidates'],
    ['tolonen-2000', 'salience.candidates'],
  ])('%s, %s', async (name, address) => {
    const { audio } = synthesise({ score: '0 0.5 A3' });
    const streams = await record(planPatch(preset(name), nodeSet, { bindings: { audio } }), [address]);
    const { out: salience } = await runNode(nodeSet.nodes.get('normalise-salience'), { in: streams[address] });
    const { hop } = salience.format;
    const partials = [1, 2, 3, 4].map((harmonic) => ({ hz: 220 * harmonic, amplitude: 1 / harmonic }));
    const peaks = streamOf('peaks', dataOf(salience).fill(partials), { hop });
    for (const stage of stages.filter(givesSalience)) {
      const frames = await notesAfter(stage, salience, { peaks, value: constantOf(0) });
      expect(frames.length, stage.type).toBe(salience.packets.length);
      // These two rightly choose otherwise: one needs a note's partials, and the other keeps a single note.
      if (stage.type === 'partial-subtraction' || stage.type === 'strongest') continue;
      expect(notesIn(frames[Math.round((0.25 * 44100) / hop)]), stage.type).toContain(57);
    }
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
