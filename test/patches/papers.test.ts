import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../dsp/random.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { withSettings } from '../../library/configure.ts';
import { synthesise } from '../../library/demo.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import { preset } from '../../library/presets.ts';
import { transcribe } from '../../library/run.ts';
import { fused } from '../support/fused.ts';

const PAPERS = ['pertusa-2008', 'robertson-2009', 'degani-2014'];
const OTHERS = [
  'tolonen-2000',
  'harmonic-sum',
  'peak-threshold',
  'vote',
  'soft-vote',
  'deviation-acf',
  'kraft-2014-hmm',
];
const SCORE = '0 0.5 A3; 0.7 0.5 D4 F#4';

const samplesAt = (rate) =>
  Float32Array.from([...synthesise({ score: SCORE }, rate).audio.open()].flatMap((c) => [...c]));
const notesOf = async (name, samples, sampleRate = 44100) =>
  (await transcribe(preset(name), { sampleRate, open: () => [samples] })).notes;
const midiOf = (notes) => notes.map(({ midi }) => midi).sort((a, b) => a - b);

describe.each([...PAPERS, ...OTHERS])('%s', (name) => {
  const music = samplesAt(44100);

  it('finds the same notes at any rate and level, the first at sample 0', async () => {
    const notes = await notesOf(name, music);
    expect(midiOf(notes)).toEqual(expect.arrayContaining([57, 62, 66]));
    expect(notes.find(({ midi }) => midi === 57).onset).toBeLessThan(0.05);
    const quiet = samplesAt(22050).map((sample) => 0.01 * sample + 0.02);
    expect(midiOf(await notesOf(name, quiet, 22050))).toEqual(midiOf(notes));
    expect(midiOf(await notesOf(name, samplesAt(96000), 96000))).toEqual(midiOf(notes));
  });

  it('finds nothing in silence, in one sample or in none', async () => {
    for (const samples of [new Float32Array(20000), Float32Array.of(0.5), new Float32Array(0)]) {
      expect(await notesOf(name, samples)).toEqual([]);
    }
  });

  it('finds nothing in the hiss before and after the music', async () => {
    const random = seededRandom(5);
    const padded = Float32Array.from({ length: music.length + 88200 }, (_, at) => music[at - 44100] ?? 0);
    const notes = await notesOf(
      name,
      padded.map((sample) => sample + 0.002 * (random() - 0.5)),
    );
    expect(midiOf(notes)).toContain(57);
    expect(notes.filter(({ onset, offset }) => onset < 0.85 || offset > 2.45)).toEqual([]);
  });
});

it('runs pertusa-2008 at the MIREX hop, with that one setting', async () => {
  const patch = preset('pertusa-2008');
  const frames = { ...patch.nodes.frames, params: { ...patch.nodes.frames.params, hop: 409 } };
  const result = await transcribe({ ...patch, nodes: { ...patch.nodes, frames } }, synthesise({ score: SCORE }).audio);
  expect(result.frames[1].time).toBeCloseTo(0.00928, 4);
  expect(midiOf(result.notes)).toEqual([57, 62, 66]);
});

it('has no stage in robertson-2009 that waits for a later block', () => {
  const plan = planPatch(preset('robertson-2009'), nodeSetWith(), {
    bindings: { audio: synthesise().audio },
    live: true,
  });
  expect(plan.taps.get('notes.notes').latency).toBeCloseTo(1024 / 44100, 9);
});

it.each([
  ['kraft-2015', (patch) => patch],
  ['degani-2014', (patch) => patch],
  // The vote prunes by a fit to all peaks, and takes the quicker search.
  ['kraft-2014', (patch) => withSettings(patch, { 'iterate.fit': 'all', δ2: 0.12 })],
  ['pertusa-2008', (patch) => fused(patch, 'search', 'joint-search')],
])('holds %s in the vote', (name, asInVote) => {
  // A stream's key stands for every node and setting behind it.
  const planOf = (patch) => planPatch(patch, nodeSetWith(), { bindings: { audio: synthesise().audio } });
  const result = planOf(asInVote(preset(name))).steps.find(({ id }) => id === 'pitches-out').inputs.pitches;
  expect(planOf(preset('vote')).taps.get(`${name}.pitches`).key).toBe(result.key);
});
