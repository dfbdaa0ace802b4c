// npm run pairings -- FOLDER: calibrates each pairing on the folder's first recording, without its truth, scores it on
// the others, and puts the table into docs/hybrids.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { openPair } from '../cli/jobs/open-pair.ts';
import { warn } from '../cli/messages.ts';
import { findPairs } from '../cli/scoring/pairs.ts';
import { diagnose } from '../library/diagnosis/diagnose.ts';
import { excerptOf } from '../library/excerpt.ts';
import { frameF } from '../library/experiments/evaluation.ts';
import type { Recording } from '../library/experiments/score-recording.ts';
import { calibrate, score, transcribe } from '../library/index.ts';
import { DEFAULT_PRESET, preset } from '../library/presets.ts';
import { percent } from '../library/wording.ts';
import { meanScores } from '../music/measures/index.ts';
import { DECIDERS, pairing, SALIENCES } from './pairings.ts';

const PAGE = new URL('../docs/hybrids.md', import.meta.url);
const TABLE = /(<!-- pairings -->\n)[^]*(<!-- end of pairings -->)/;
const LONGEST_SECONDS = 600;

const recordings: Recording[] = [];
for (const pair of findPairs(process.argv.slice(2)).pairs) {
  const { audio, truth } = await openPair({ pair }, warn);
  recordings.push({ audio: await excerptOf(audio, 0, LONGEST_SECONDS), truth });
}
if (recordings.length < 2) throw new Error('Give a folder with two recordings or more, and their truth.');
const [{ audio }, ...others] = recordings;
const standIn = await transcribe(preset(DEFAULT_PRESET), audio);

const reasons: string[] = [];
async function cellOf(salience: string, decider: string): Promise<string> {
  const { patch, after } = await calibrate(pairing(salience, decider), [{ audio, truth: standIn }]);
  const loss = after < 0.1 ? await diagnose(patch, audio) : undefined;
  if (loss) return `none (${reasons.push(loss.message)})`;
  const scores = [];
  for (const other of others) scores.push(score(other.truth, await transcribe(patch, other.audio)));
  return percent(frameF(meanScores(scores)));
}

const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
const deciders = Object.keys(DECIDERS);
const lines = [
  row(['Salience', ...deciders.map((name) => `\`${name}\``)]),
  row(['---', ...deciders.map(() => '---:')]),
];
for (const salience of Object.keys(SALIENCES)) {
  const cells = [salience];
  for (const decider of deciders) cells.push(await cellOf(salience, decider));
  console.log(lines[lines.push(row(cells)) - 1]);
}
const text = [...lines, '', ...reasons.map((reason, at) => `${at + 1}. ${reason}`)].join('\n').trimEnd();
writeFileSync(
  PAGE,
  readFileSync(PAGE, 'utf8').replace(TABLE, (_, start: string, end: string) => `${start}${text}\n${end}`),
);
