import type { Patch } from '../../graph-runtime/document/patch.ts';
import { withSettings } from '../../library/configure.ts';
import { preset } from '../../library/presets.ts';
import { createRun } from '../../library/run.ts';
import type { Pitch, PitchFrame } from '../../music/notes.ts';
import { mixOf, openTrack, VOICES, type Piece, type Track } from './bach10.ts';
import { countFrames, type Counts } from './protocol.ts';

/** One entry for each piece, in each of the four blocks of the 2014 paper's Table 2. */
export type Blocks = Record<'raw' | 'rawChroma' | 'filtered' | 'filteredChroma', Counts[]>;

/** The rows of that table. */
export const ROWS_2014 = {
  preset: () => preset('kraft-2014'),
  lowerFit: () => withSettings(preset('kraft-2014'), { 'iterate.fit': 'lower', 'iterate.salienceThreshold': 0.085 }),
  asPrinted: () =>
    withSettings(preset('kraft-2014'), {
      'iterate.fit': 'all',
      'iterate.salienceThreshold': 0.12,
      'post-filter.maxGap': 0.023,
      'post-filter.minLength': 0.046,
    }),
  tolonen: () => preset('tolonen-2000'),
} as const;

export interface Measured {
  readonly kraft2014: Record<keyof typeof ROWS_2014, Blocks>;
  readonly kraft2015: { readonly notes: Counts[]; readonly chroma: Counts[] };
  /** For 1 to 4 voices, an entry for each mix of that many stems. */
  readonly byPolyphony: Counts[][];
}

async function framesAt(patch: Patch, { audio }: Track, addresses: readonly string[]): Promise<PitchFrame[][]> {
  const run = createRun(patch, audio);
  const streams = addresses.map((address) => {
    const frames: PitchFrame[] = [];
    run.port<Pitch[]>(address).subscribe(({ time, data }) => frames.push({ time, pitches: data }));
    return frames;
  });
  await run.start();
  return streams;
}

export async function measure(
  pieces: readonly Piece[],
  onPiece: (piece: Piece, at: number) => void,
): Promise<Measured> {
  const blocks = (): Blocks => ({ raw: [], rawChroma: [], filtered: [], filteredChroma: [] });
  const measured: Measured = {
    kraft2014: { preset: blocks(), lowerFit: blocks(), asPrinted: blocks(), tolonen: blocks() },
    kraft2015: { notes: [], chroma: [] },
    byPolyphony: Array.from({ length: VOICES }, () => []),
  };
  const kraft2015 = async (track: Track): Promise<PitchFrame[]> =>
    (await framesAt(preset('kraft-2015'), track, ['threshold.pitches']))[0];

  for (const [at, piece] of pieces.entries()) {
    onPiece(piece, at);
    const mix = await openTrack(piece.mix);
    for (const name of Object.keys(ROWS_2014) as (keyof typeof ROWS_2014)[]) {
      const [raw, filtered] = await framesAt(ROWS_2014[name](), mix, ['threshold.pitches', 'post-filter.pitches']);
      const row = measured.kraft2014[name];
      row.raw.push(countFrames(mix.truth, raw, false));
      row.rawChroma.push(countFrames(mix.truth, raw, true));
      row.filtered.push(countFrames(mix.truth, filtered, false));
      row.filteredChroma.push(countFrames(mix.truth, filtered, true));
    }
    const frames = await kraft2015(mix);
    measured.kraft2015.notes.push(countFrames(mix.truth, frames, false));
    measured.kraft2015.chroma.push(countFrames(mix.truth, frames, true));

    const stems = await Promise.all(piece.stems.map(openTrack));
    for (let set = 1; set < 1 << stems.length; set++) {
      const chosen = stems.filter((_, voice) => (set >> voice) & 1);
      const track = mixOf(chosen);
      measured.byPolyphony[chosen.length - 1].push(countFrames(track.truth, await kraft2015(track), false));
    }
  }
  return measured;
}
