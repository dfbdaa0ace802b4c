// Each paper's salience with each deciding stage, wired as a user would: with default values, and nothing normalised.
import type { Patch } from '../graph-runtime/document/patch.ts';
import { planPatch } from '../graph-runtime/plan/plan-patch.ts';
import { Rewiring } from '../library/experiments/explore/rewiring.ts';
import { type Part, stockOf } from '../library/experiments/explore/stock.ts';
import { nodeSetWith } from '../library/node-set.ts';
import { preset } from '../library/presets.ts';
import { requireTap } from '../library/results.ts';

export const SALIENCES: Readonly<Record<string, readonly [preset: string, output: string]>> = {
  'Kraft 2014, the loop’s picks': ['kraft-2014', 'iterate.found'],
  'Kraft 2015, spectral': ['kraft-2015', 'spectral-salience.candidates'],
  'Kraft 2015, autocorrelation': ['kraft-2015', 'lag-salience.candidates'],
  'Kraft 2015, their product': ['kraft-2015', 'combine.semitones'],
  'Pertusa, harmonic candidates': ['pertusa-2008', 'candidates.candidates'],
  'Degani, deviations': ['degani-2014', 'salience.candidates'],
  'Robertson, peak amplitudes': ['robertson-2009', 'heard.candidates'],
};

/** Chains of nodes and shipped subpatches. */
export const DECIDERS: Readonly<Record<string, readonly string[]>> = {
  threshold: ['threshold'],
  'hmm-tracking': ['hmm-tracking'],
  'joint-search': ['joint-search', 'threshold'],
  'partial-subtraction': ['decay', 'partial-subtraction'],
  'note-tracker': ['decay', 'note-tracker'],
  'track-notes': ['quantise', 'track-notes'],
};

const nodeSet = nodeSetWith();
const { branches, parts } = stockOf(nodeSet, false);

export function pairing(salience: string, decider: string): Patch {
  const [name, output] = SALIENCES[salience];
  const patch = preset(name);
  const draft = new Rewiring(patch, nodeSet);
  const clock = { address: output, format: requireTap(planPatch(patch, nodeSet), output).format };
  const peaks = branches.filter((branch) => branch.preset === 'pertusa-2008' && branch.output === 'peaks.peaks');
  const last = DECIDERS[decider].reduce((from, id) => {
    const { node, declared, subpatches } = parts.find((part) => part.id === id) as Part;
    const { inputs, outputs } = declared;
    const sources = {
      [Object.keys(inputs)[0]]: from,
      ...('peaks' in inputs && { peaks: draft.borrow(peaks[0], clock) }),
    };
    const port = 'pitches' in outputs ? 'pitches' : Object.keys(outputs)[0];
    return `${draft.add(id, node, sources, subpatches)}.${port}`;
  }, output);
  for (const to of ['notes.pitches', 'pitches-out.pitches']) draft.connect(last, to);
  return draft.result();
}
