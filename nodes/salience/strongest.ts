import type { Candidate } from '../../dsp/peaks.ts';
import { defineNode, param, port } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import { keepOnly, salienceTypes } from './as-semitones.ts';

export default defineNode({
  type: 'strongest',
  family: 'salience',
  purpose: 'Keeps the most salient candidates or pitches of each frame: a pick of the best, or a cap on polyphony.',
  paper: 'Kraft and Zölzer 2014, sections 2.3.1 and 2.3.3; 2015, Eq. 6',
  inputs: { in: port(salienceTypes, 'Rated pitches.') },
  outputs: { out: port(salienceTypes, 'Those that remain, in their old order.', { sameAs: 'in' }) },
  params: {
    count: param.integer({
      description: 'The most that are kept.',
      default: 1,
      min: 1,
      max: 10000,
      logarithmic: true,
      tooLow: 'Chords lose notes.',
      tooHigh: 'Only the thresholds keep false pitches out.',
    }),
    threshold: param.number({
      description: 'The salience that each must exceed (δ₂ in the 2014 paper).',
      default: 0,
      min: 0,
      max: 1e6,
      scalesWith: 'in',
      tooLow: 'Leftovers and noise become pitches.',
      tooHigh: 'Quiet notes are lost.',
    }),
    relativeThreshold: param.number({
      description: 'The share of the frame’s highest salience that each must reach.',
      default: 0,
      min: 0,
      max: 1,
      tooLow: 'Weak false candidates remain.',
      tooHigh: 'Quiet notes beside loud ones are lost.',
    }),
  },
  perFrame({ params: { count, threshold, relativeThreshold } }) {
    const choose = (all: readonly Candidate[]): Candidate[] => {
      let best = 0;
      for (let at = 1; at < all.length; at++) if (all[at].salience > all[best].salience) best = at;
      if (all.length === 0 || !(all[best].salience > threshold)) return [];
      if (count === 1) return [all[best]];
      const least = relativeThreshold * Math.max(0, all[best].salience);
      const strong: Candidate[] = [];
      for (const item of all) if (item.salience > threshold && item.salience >= least) strong.push(item);
      if (strong.length <= count) return strong;
      const kept = new Set(strong.toSorted((a, b) => b.salience - a.salience).slice(0, count));
      return strong.filter((item) => kept.has(item));
    };
    return borrowing((inputs) => ({ out: keepOnly(inputs.in, choose) }));
  },
});
