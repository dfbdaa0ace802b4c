// Seeded pieces with a known beat, in six styles, and how they come out after quantising.
import { seededRandom } from '../../dsp/random.ts';
import type { Grid } from '../../music/beat.ts';
import type { Note } from '../../music/notes.ts';

type Piece = ReturnType<typeof metricalPiece>;
type Style = { beats: number; cells: number[][]; bass: number[]; chords: number[]; grid: Grid };

const MAJOR = [0, 2, 4, 5, 7, 9, 11];
/** The onsets within one beat, in beats. */
const CELLS = {
  plain: [[0], [0], [0, 0.5], []],
  lively: [[0], [0, 0.5], [0, 0.5], [0, 0.75], [0, 0.5, 0.75], [0, 0.25, 0.5], [0, 0.25, 0.5, 0.75], []],
  syncopated: [[0], [0.5], [0.5], [0, 0.5], [0, 0.75], [0.25, 0.5], []],
  triplets: [[0], [0, 2 / 3], [0, 2 / 3], [0, 1 / 3, 2 / 3]],
  running: [[0, 0.25, 0.5, 0.75]],
};
/** `bass` and `chords` are onsets in a bar. */
const STYLES: Record<string, Style> = {
  chorale: { beats: 4, cells: CELLS.plain, bass: [0, 1, 2, 3], chords: [0, 1, 2, 3], grid: '1/16' },
  waltz: { beats: 3, cells: CELLS.plain, bass: [0], chords: [1, 2], grid: '1/16' },
  pop: { beats: 4, cells: CELLS.syncopated, bass: [0, 1.5, 2, 3], chords: [0, 2.5], grid: '1/16' },
  solo: { beats: 4, cells: CELLS.lively, bass: [], chords: [], grid: '1/16' },
  shuffle: { beats: 4, cells: CELLS.triplets, bass: [0, 1, 2, 3], chords: [0], grid: '1/8t' },
  study: { beats: 4, cells: CELLS.running, bass: [0, 1, 2, 3], chords: [], grid: '1/16' },
};

/** `sway` is the share by which the tempo wanders. Each note has its `written` time and its played `onset`. */
export function metricalPiece(
  seed: number,
  style: string,
  tempo: number,
  { seconds = 20, scatter = 0.015, sway = 0 } = {},
) {
  const random = seededRandom(7919 * seed);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const { beats, cells, bass, chords, grid } = STYLES[style];
  const [key, firstBeat, period, swayPhase] = [pick([0, 2, 3, 5, 7]), 0.1 + random(), 60 / tempo, 6 * random()];
  const pitchOf = (degree: number) => 36 + key + 12 * Math.floor(degree / 7) + MAJOR[degree % 7];
  const timeOf = (beat: number) =>
    firstBeat + period * (beat + 4 * sway * (Math.sin(beat / 4 + swayPhase) - Math.sin(swayPhase)));
  const notes: (Note & { written: number })[] = [];
  const play = (onsets: number[], end: number, degreesOf: () => number[]) =>
    onsets.forEach((beat, at) => {
      for (const midi of degreesOf().map(pitchOf)) {
        const [written, velocity] = [timeOf(beat), 70 + Math.round(25 * random())];
        const [onset, offset] = [
          written + scatter * normal(),
          written + 0.9 * (timeOf(onsets[at + 1] ?? end) - written),
        ];
        const hz = 440 * 2 ** ((midi - 69) / 12);
        notes.push({ written, onset, offset: Math.max(offset, onset + 0.06), midi, hz, velocity, confidence: 1 });
      }
    });
  let degree = 21;
  const nextDegree = () => [(degree += pick(degree > 24 ? [-1, -2] : degree < 19 ? [1, 2] : [-2, -1, 1, 2]))];
  for (let bar = 0; bar * period < seconds; bar += beats) {
    const root = pick([0, 0, 1, 3, 4, 5]);
    const inBar = (onsets: number[]) => onsets.map((beat) => bar + beat);
    play(inBar(bass), bar + beats, () => [root + pick([0, 0, 2])]);
    play(inBar(chords), bar + beats, () => [root + 9, root + 11]);
    const tune = Array.from({ length: beats }, (_, beat) => pick(cells).map((part) => beat + part)).flat();
    play(inBar(tune), bar + beats, nextDegree);
  }
  return { style, tempo, firstBeat, grid, notes: notes.sort((a, b) => a.onset - b.onset) };
}

/** Tempos spread from 60 to 180, none of them round, with the styles in turn. */
export function metricalPieces(count: number, firstSeed: number, options = {}) {
  const styles = Object.keys(STYLES);
  return Array.from({ length: count }, (_, at) => {
    const tempo = 60 + (120 * (at + seededRandom(firstSeed + at)())) / count;
    return metricalPiece(firstSeed + at, styles[(at + firstSeed) % styles.length], tempo, options);
  });
}

export const isRightTempo = (found: number | undefined, tempo: number) =>
  [0.5, 1, 2].some((factor) => Math.abs((found ?? 0) / (factor * tempo) - 1) <= 0.003);

/** The written notes that have a note of their pitch within `seconds`. */
export const countFound = (
  piece: Piece,
  notes: readonly Note[],
  seconds: number,
  when: 'written' | 'onset' = 'written',
) =>
  piece.notes.filter((note) =>
    notes.some(({ midi, onset }) => midi === note.midi && Math.abs(onset - note[when]) <= seconds),
  ).length;
