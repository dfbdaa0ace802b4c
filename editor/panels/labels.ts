// Parameters' names in words.
import { own, splitAddress, type Graph, type Patch } from '../../graph-runtime/document/patch.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { bodyOf } from '../../graph-runtime/plan/describe-node.ts';

/** Names that say too little when they are only spelled out. */
const LABELS: Readonly<Record<string, string>> = {
  highHz: 'Upper edge',
  highest: 'Highest note',
  lowHz: 'Lower edge',
  lowest: 'Lowest note',
  maxCandidates: 'Most candidates',
  maxGap: 'Longest gap',
  maxLag: 'Longest lag',
  maxNotes: 'Most notes',
  maxPeaks: 'Most peaks',
  minHarmonics: 'Fewest harmonics',
  minLength: 'Shortest length',
  offPower: 'Power to end a note',
  onAmplitude: 'Amplitude to start a note',
  onPower: 'Power to start a note',
  onRise: 'Rise to start a note',
  rate: 'Sample rate',
  voices: 'Most notes at once (0: any)',
};
const WORDS: Readonly<Record<string, string>> = { max: 'highest', min: 'lowest', hz: 'frequency' };

/** `shortestNote` is "Shortest note". */
export function labelOf(name: string): string {
  const words = name
    .split(/[-_]|(?<=[a-z])(?=[A-Z])/)
    .map((word) => word.toLowerCase())
    .map((word) => own(WORDS, word) ?? word)
    .join(' ');
  return own(LABELS, name) ?? words.replace(/^[a-z]/, (first) => first.toUpperCase());
}

/** A paper's symbol, such as `N`, `τ` or `F0min`, and not a word. */
const isSymbol = (name: string): boolean => !/^[a-z]{3}/.test(name) || /^f(min|max)$/.test(name);

/** A control that is named by a symbol takes the words of the parameter that it sets. */
export function labelOfControl(graph: Graph, name: string, patch: Patch, depth: number = 0): string {
  const [id, param] = splitAddress(own(graph.controls, name)?.[0] ?? '');
  const node = own(graph.nodes, id);
  if (!node || !isSymbol(name) || depth > LIMITS.nesting) return labelOf(name);
  const body = bodyOf(node, patch);
  return body ? labelOfControl(body, param, patch, depth + 1) : labelOf(param);
}
