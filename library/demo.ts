import { renderedLength, renderTones } from '../dsp/synthesis.ts';
import type { ValuesOf } from '../graph-runtime/declare/param.ts';
import { InputError } from '../graph-runtime/errors.ts';
import { withDefaults } from '../graph-runtime/plan/check-node.ts';
import type { AudioSource, Note } from '../music/notes.ts';
import { parseScore } from '../music/score-text.ts';
import synthesiser from '../nodes/signal/synthesiser.ts';

export type SynthesiserSettings = ValuesOf<typeof synthesiser.params>;

/** What the `synthesiser` node plays, as a recording with its truth. With no settings, this is the demo piece. */
export function synthesise(
  settings: Partial<SynthesiserSettings> = {},
  sampleRate: number = 44100,
): { audio: AudioSource; notes: Note[] } {
  const params = withDefaults(synthesiser, settings) as SynthesiserSettings;
  const notes = parseScore(params.score, params.tuning, (fault) => {
    throw new InputError(`The score ${fault}`);
  });
  const length = renderedLength(notes, sampleRate);
  return { audio: { sampleRate, length, open: () => renderTones(notes, params, sampleRate) }, notes };
}
