// One steady beat, from the onsets of notes. The peaks of their spectrum suggest grids, and the likeliest one wins.
import type { Beat } from '../music/beat.ts';
import { byOnset, type Note } from '../music/notes.ts';
import { type Attack, evidenceOf, type Fit, fitLattice, type Lattice } from './beat-fit.ts';
import { isLocalMaximum, parabolaOffset } from './maxima.ts';
import { magnitudes } from './plain-fft.ts';

/** Seconds from the first note of a chord to its last. */
const CHORD_SPREAD = 0.05;
const FEWEST_ATTACKS = 6;
/** Beats in a minute. */
const SOUGHT = { slowest: 45, fastest: 210, likeliest: 105 };
/** A slower beat is more likely a bar, or half of one, so its halves or its thirds are counted. */
const SLOWEST_COUNTED: Readonly<Record<number, number>> = { 4: 72, 3: 58 };
/** Steps in a beat, and the evidence that each needs in advance: most music divides its beat in two. */
const DIVISIONS = [
  { division: 4, cost: 0 },
  { division: 3, cost: 2 },
];
/**
 * What a steady beat needs: evidence in nats, few attacks off the grid, a pull towards the steps (from 0 to 1), and
 * little drift. They lie between the figures of steady pieces and those of swaying and random ones.
 */
const STEADY = { evidence: 11, strays: 0.25, pull: 0.2, drift: 0.2 };
/** Parts of a swaying piece fit some grid loosely, so each unit of pull below this one needs more evidence. */
const LOOSE = { pull: 0.65, evidence: 45 };
/** The tempo is doubled if this share of all attacks, and of those off the grid, lie halfway between its steps. */
const HALFWAY = { ofAll: 0.025, ofStrays: 0.6 };
const PULSES = 8;
/** Hz at which the onsets are sampled for their spectrum. */
const RATE = 100;
/** Seconds by which rounding the tempo may move the beats at either end. */
const ROUNDING = 0.002;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Long, low and loud notes tend to fall on beats. */
function accentOf({ onset, offset, midi, velocity }: Note): number {
  return Math.sqrt(Math.min(1, Math.max(0.05, offset - onset))) * 2 ** ((60 - midi) / 36) * Math.max(1, velocity);
}

function attacksOf(notes: Iterable<Note>): Attack[] {
  const chords: Note[][] = [];
  for (const note of [...notes].sort(byOnset)) {
    const chord = chords.at(-1);
    if (chord && note.onset - chord[0].onset < CHORD_SPREAD) chord.push(note);
    else chords.push([note]);
  }
  const accents = chords.map((chord) => Math.sqrt(sum(chord.map(accentOf))));
  const mean = sum(accents) / chords.length;
  return chords.map((chord, at) => ({
    time: sum(chord.map(({ onset }) => onset)) / chord.length,
    weight: accents[at] / mean,
  }));
}

/** The periods at which attacks recur most, in seconds. */
function pulsesOf(attacks: readonly Attack[]): number[] {
  const [first, last] = [attacks[0].time, attacks[attacks.length - 1].time];
  const size = 2 ** Math.ceil(Math.log2(3 * RATE * (last - first + 1)));
  const train = new Float32Array(size);
  for (const { time, weight } of attacks) train[Math.round((time - first) * RATE)] += weight;
  const [lowest, highest] = [SOUGHT.slowest, 4 * SOUGHT.fastest].map((tempo) => Math.round((tempo * size) / 60 / RATE));
  const heights = new Float32Array(highest + 2);
  magnitudes(train, size, 1, heights);
  return [...heights.keys()]
    .filter((bin) => bin >= lowest && isLocalMaximum(heights, bin))
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, PULSES)
    .map((bin) => size / RATE / (bin + parabolaOffset(heights[bin - 1], heights[bin], heights[bin + 1])));
}

/** A time near the middle of the music at which a pulse falls. */
function phaseOf(attacks: readonly Attack[], period: number): number {
  const middle = attacks[attacks.length >> 1].time;
  const part = (wave: (angle: number) => number): number =>
    sum(attacks.map(({ time, weight }) => weight * wave((2 * Math.PI * (time - middle)) / period)));
  return middle + (period * Math.atan2(part(Math.sin), part(Math.cos))) / (2 * Math.PI);
}

const tempoOf = ({ step, division }: Lattice): number => 60 / (step * division);

function guessesOf(attacks: readonly Attack[], tempo: number | undefined): Lattice[] {
  const divisions = DIVISIONS.map(({ division }) => division);
  if (tempo !== undefined) {
    return divisions.flatMap((division) => {
      const step = 60 / tempo / division;
      return [1, 2, division].map((steps) => ({ step, division, origin: phaseOf(attacks, steps * step) }));
    });
  }
  return pulsesOf(attacks)
    .flatMap((period) => {
      const origin = phaseOf(attacks, period);
      return [1, 2, 3, 4].flatMap((steps) => divisions.map((division) => ({ step: period / steps, origin, division })));
    })
    .filter((guess) => tempoOf(guess) >= SOUGHT.slowest && tempoOf(guess) <= SOUGHT.fastest);
}

function bestFit(attacks: readonly Attack[], tempo: number | undefined): Fit | undefined {
  const rated = guessesOf(attacks, tempo).map((guess) => {
    const fit = fitLattice(attacks, guess, tempo !== undefined);
    const cost = DIVISIONS.find(({ division }) => division === fit.division)?.cost ?? 0;
    const evidence = sum(attacks.map(({ time, weight }) => weight * evidenceOf(time, fit)));
    return { fit, merit: evidence - cost - 2 * Math.log2(tempoOf(fit) / SOUGHT.likeliest) ** 2 };
  });
  return rated.sort((a, b) => b.merit - a.merit).at(0)?.fit;
}

/** Accents favour the slower of two tempos, whose grid may then be too coarse for the fastest notes. */
function isTooCoarse(attacks: readonly Attack[], fit: Fit): boolean {
  if (fit.division !== 4 || 2 * tempoOf(fit) > SOUGHT.fastest) return false;
  // The late end of a spread chord is no note of its own.
  const misses = attacks
    .filter(({ time }, at) => at === 0 || time - attacks[at - 1].time > 1.4 * CHORD_SPREAD)
    .map(({ time }) => (time - fit.origin) / fit.step)
    .map((steps) => Math.abs(steps - Math.round(steps)));
  const [strays, halfway] = [1 / 4, 3 / 8].map((least) => misses.filter((miss) => miss > least).length);
  return halfway >= Math.max(3, HALFWAY.ofAll * attacks.length, HALFWAY.ofStrays * strays);
}

function isSteady(attacks: readonly Attack[], fit: Fit): boolean {
  const seconds = attacks[attacks.length - 1].time - attacks[0].time;
  // A longer piece offers more grids to fit by chance.
  const evidence = sum(attacks.map(({ time }) => evidenceOf(time, fit))) - Math.log(seconds);
  const phases = attacks.map(({ time }) => (2 * Math.PI * (time - fit.origin)) / fit.step);
  const pull = sum(phases.map(Math.cos)) / phases.length;
  // Under a steady beat the misses are independent, and neighbours agree by pull². If they agree more, the tempo drifts.
  const agreement = sum(phases.slice(1).map((phase, at) => Math.cos(phase - phases[at]))) / (phases.length - 1);
  const drift = agreement - pull * pull;
  const needed = STEADY.evidence + LOOSE.evidence * Math.max(0, LOOSE.pull - pull);
  return evidence >= needed && fit.strays <= STEADY.strays && pull >= STEADY.pull && drift <= STEADY.drift;
}

/** Music that was played to a click has a round tempo. */
function roundTempo(tempo: number, seconds: number): number {
  const rounded = [0, 1, 2, 3].map((decimals) => Number(tempo.toFixed(decimals)));
  return rounded.find((other) => (Math.abs(other / tempo - 1) * seconds) / 2 <= ROUNDING) ?? tempo;
}

function beatOf(attacks: readonly Attack[], fit: Fit, given: number | undefined): Beat {
  const [first, last] = [attacks[0].time, attacks[attacks.length - 1].time];
  const isSlow = tempoOf(fit) < SLOWEST_COUNTED[fit.division] || isTooCoarse(attacks, fit);
  const tempo = given ?? roundTempo(tempoOf(fit) * (!isSlow ? 1 : fit.division === 3 ? 3 : 2), last - first);
  const strongest = fit.origin + fit.step * fit.shares.indexOf(Math.max(...fit.shares));
  // The first beat is the one on the first note or the next after it, so that an upbeat stays an upbeat.
  const beats = Math.ceil(((first - fit.step / 2 - strongest) * tempo) / 60);
  return { tempo, firstBeat: Number((strongest + (beats * 60) / tempo).toFixed(4)) };
}

/**
 * The one steady beat that the notes keep to, or `undefined` if they have none. Given a tempo, it finds only where
 * the beats fall.
 */
export function findBeat(notes: Iterable<Note>, tempo?: number): Beat | undefined {
  const attacks = attacksOf(notes);
  const fit = attacks.length >= FEWEST_ATTACKS ? bestFit(attacks, tempo) : undefined;
  return fit && isSteady(attacks, fit) ? beatOf(attacks, fit, tempo) : undefined;
}
