import { describe, expect, test } from 'vitest';
import { encodeOutput, OUTPUT_FORMATS } from '../../formats/output/index.ts';
import { preset } from '../../library/presets.ts';
import { createRun, transcribe } from '../../library/run.ts';
import { score, type Annotation } from '../../music/measures/index.ts';
import { note, read, SAMPLE_RATE, tones } from '../support/annotations.ts';

const played = [note(0.2, 0.8, 57), note(1, 1.6, 64)];
const truth = { notes: [...played, note(1.7, 1.9, 72)] };
const audioOf = (notes: typeof played) => ({ sampleRate: SAMPLE_RATE, open: () => [tones(notes)] });

const base = preset('kraft-2015');
const feeding = (type: string) => base.wires.find(({ to }) => base.nodes[to.split('.')[0]].type === type)!.from;
const patch = {
  ...base,
  nodes: {
    ...base.nodes,
    truth: { type: 'truth' },
    byFrame: { type: 'score-frames' },
    byNote: { type: 'score-notes' },
  },
  wires: [
    ...base.wires,
    { from: feeding('pitches-out'), to: 'byFrame.pitches' },
    { from: feeding('notes-out'), to: 'byNote.notes' },
    { from: 'truth.truth', to: 'byFrame.truth' },
    { from: 'truth.truth', to: 'byNote.truth' },
  ],
};

async function watch(notes: typeof played, truth?: Annotation) {
  const run = createRun(patch, audioOf(notes), { bindings: { truth } });
  const values: Record<string, unknown> = {};
  for (const address of ['byFrame.f', 'byFrame.scores', 'byNote.recall', 'byNote.scores']) {
    run.port(address).subscribe(({ data }) => (values[address] = data));
  }
  await run.start();
  return values;
}

describe('score nodes', () => {
  test("give the scores of the patch's result", async () => {
    const { frames, notes } = score(truth, await transcribe(base, audioOf(played)));
    expect(await watch(played, truth)).toEqual({
      'byFrame.f': frames!['F-measure'],
      'byFrame.scores': { frames },
      'byNote.recall': 2 / 3,
      'byNote.scores': { notes },
    });
  });

  test('score a patch that finds no note', async () => {
    expect((await watch([], truth))['byNote.scores']).toMatchObject({ notes: { Recall: 0 } });
  });

  test('do no harm without a truth', async () => {
    expect(await watch(played)).toEqual({
      'byFrame.f': 0,
      'byFrame.scores': {},
      'byNote.recall': 0,
      'byNote.scores': {},
    });
    expect(await transcribe(patch, audioOf(played))).toEqual(await transcribe(base, audioOf(played)));
  });
});

test.for(Object.entries(OUTPUT_FORMATS))('our %s output reads back as it was written', ([format, { ending }]) => {
  // Low enough for its frequencies to pass for MIDI numbers.
  const notes = [28, 40].map((midi, at) => ({ ...note(at, at + 0.5, midi + 0.1), midi, velocity: 80, confidence: 1 }));
  const frames = notes.map(({ onset, hz, midi }) => ({ time: onset, pitches: [{ hz, midi, salience: 1 }] }));
  const back = read(encodeOutput({ notes, frames }, format as never, { tempo: 97, bends: true }), `a${ending}`);
  const scores = score(format === 'f0' ? { frames } : { notes }, back);
  expect((scores.notes ?? scores.frames)!['F-measure']).toBe(1);
});
