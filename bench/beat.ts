// How well the beat is found in pieces that FluidSynth plays. Needs fluidsynth and Debian's TimGM6mb sound font.
//   npx tsx bench/beat.ts
import { findBeat, preset, quantiseNotes, transcribe } from '../library/index.ts';
import { percent } from '../library/wording.ts';
import { countFound, isRightTempo, metricalPieces } from '../test/support/metrical-pieces.ts';
import { played } from '../test/support/sounds.ts';

const PIECES = 24;
/** General MIDI programs: piano, electric piano, harpsichord, vibraphone and nylon guitar. */
const PROGRAMS = [0, 4, 6, 11, 24];
/** Seconds within which a note is on its step, and within which a transcribed note is the played one. */
const [ON_STEP, SAME_NOTE] = [0.02, 0.05];

const totals = { tempos: 0, exact: 0, written: 0, transcribed: 0, onStep: 0 };
for (const [at, piece] of metricalPieces(PIECES, 7000).entries()) {
  const rows = piece.notes.map(({ onset, offset, midi }) => [onset, offset - onset, midi]);
  const { notes } = await transcribe(
    preset('transcribe'),
    played(undefined, 'TimGM6mb', PROGRAMS[at % PROGRAMS.length], rows),
  );
  const beat = findBeat(notes);
  const onStep = beat ? countFound(piece, quantiseNotes(notes, beat, { grid: piece.grid }), ON_STEP) : 0;
  const transcribed = countFound(piece, notes, SAME_NOTE, 'onset');
  console.log(
    `${piece.style} at ${piece.tempo.toFixed(2)}: ${beat?.tempo ?? 'no beat'}; ${onStep} on their step, ${transcribed} transcribed, ${rows.length} written`,
  );
  totals.tempos += Number(isRightTempo(beat?.tempo, piece.tempo));
  totals.exact += Number(Math.abs((beat?.tempo ?? 0) / piece.tempo - 1) <= 0.003);
  totals.written += rows.length;
  totals.transcribed += transcribed;
  totals.onStep += onStep;
}
console.log(`Tempo, its half or its double: ${totals.tempos} of ${PIECES}. The tempo itself: ${totals.exact}.`);
console.log(
  `On their step: ${percent(totals.onStep / totals.written)} % of the written notes, of which ${percent(totals.transcribed / totals.written)} % were transcribed.`,
);
