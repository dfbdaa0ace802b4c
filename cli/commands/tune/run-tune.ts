// The `tune` command.
import { resolve } from 'node:path';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { holdBack } from '../../../library/experiments/hold-back.ts';
import { type Objective, SCORES } from '../../../library/experiments/objectives.ts';
import { applySettings, probeOf } from '../../../library/experiments/search/dimension.ts';
import { planSearch, type SearchPlan } from '../../../library/experiments/search/plan-search.ts';
import { bestOf } from '../../../library/experiments/search/search.ts';
import { Tuner } from '../../../library/experiments/tuner.ts';
import type { Comparison, Tuning } from '../../../library/experiments/tuning.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { counted, percent } from '../../../library/wording.ts';
import type { AtomicFile } from '../../atomic-file.ts';
import { quotePath } from '../../file-errors.ts';
import { failureList } from '../../jobs/batch.ts';
import { openTrialHost } from '../../jobs/trial-host.ts';
import { loadSetup, type Setup } from '../../load-setup.ts';
import { printable, warn } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import { type DataSet, openDataSet } from '../../scoring/data-set.ts';
import { openOutput } from '../../scoring/open-output.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { TuneOptions } from './flags.ts';
import { tuningPage } from './report/page.ts';
import { tuningText } from './report/text.ts';

async function tune(
  { patch }: Setup,
  { dimensions, present, search, refusals }: SearchPlan,
  { pairs }: DataSet,
  options: TuneOptions,
): Promise<{ tuning: Tuning; failures: readonly string[] }> {
  const { score, channel } = options;
  const held = holdBack(pairs, options.holdBack);
  const [seen, unseen] = [pairs.filter((pair) => !held.has(pair)), pairs.filter((pair) => held.has(pair))];
  const reading = { truthOptions: truthOptionsOf(options), channel };
  const template = { patch, score, probes: dimensions.map(probeOf) };
  const progress = new Progress();
  const host = await openTrialHost(options, reading, pairs, progress);
  try {
    progress.say(
      `Maximising ${SCORES[score].label} on ${counted(seen.length, 'recording')}, in up to ${counted(search.size, 'trial')}.`,
    );
    if (unseen.length > 0) progress.say(printable(`Held back: ${unseen.map(({ name }) => name).join(', ')}`));
    else progress.warn('No recording is held back, so nothing will show whether the gain carries over to other music.');

    const tuner = new Tuner(template, host);
    const { trials, searched } = await tuner.search(seen, present, search);
    const skipped = [...refusals, ...tuner.skipped];
    if (trials.length === 1 && skipped.length > 0)
      throw new InputError(`No combination can run. The first: ${skipped[0]}`);
    if (skipped.length > 0)
      progress.warn(`Skipped ${counted(skipped.length, 'combination')} that cannot run. The first: ${skipped[0]}`);
    const best = bestOf(trials).settings;
    const heldBack = await tuner.check(unseen, present, best);
    const tuning = { score, parameters: dimensions, best, searched, heldBack, trials, skipped: skipped.length };
    return { tuning, failures: host.failures };
  } finally {
    await host.close();
  }
}

/** The patch says what it was tuned for, in place of what an earlier search wrote. */
function describe(patch: Patch, { score, searched, heldBack }: Tuning): Patch {
  const change = ({ before, after }: Comparison): string => `${percent(before)} to ${percent(after)} %`;
  const sentence =
    `Tuned for ${SCORES[score].label}: from ${change(searched)} on ${counted(searched.tracks.length, 'recording')}` +
    (heldBack ? `, and from ${change(heldBack)} on ${heldBack.tracks.length} held back.` : '.');
  const earlier = patch.description?.replace(/ ?Tuned for [^:]*: from .*(recordings?|held back)\.$/, '');
  return { ...patch, description: earlier ? `${earlier} ${sentence}` : sentence };
}

function advise({ searched, heldBack }: Tuning): void {
  if (searched.after === searched.before) warn('No trial beat the patch, so its values stay as they were.');
  else if (heldBack && heldBack.after < heldBack.before) {
    warn('The held-back recordings score worse than before. Use more recordings, or vary fewer parameters.');
  }
}

export async function runTune(paths: readonly string[], options: TuneOptions): Promise<void> {
  const { patch: name = DEFAULT_PRESET, output, html, nodes = [] } = options;
  if (output === '' || output === '-' || html === '' || html === '-')
    throw new UsageError('-o and --html take the name of a file.');
  if (html !== undefined && resolve(html) === resolve(output))
    throw new UsageError('-o and --html name the same file.');
  const setup = await loadSetup(name, options);
  const searchPlan = planSearch(setup.patch, setup.nodeSet, options);
  searchPlan.warnings.forEach(warn);
  const objective: Objective = SCORES[options.score];
  const dataSet = await openDataSet(paths, truthOptionsOf(options), { needsNotes: objective.needs.includes('notes') });

  const files: AtomicFile[] = [];
  try {
    files.push(openOutput('patch', output, dataSet, [name, ...nodes]));
    if (html !== undefined) files.push(openOutput('report', html, dataSet, [name, ...nodes]));
    const { tuning, failures } = await tune(setup, searchPlan, dataSet, options);
    files[0].write(stringifyPatch(describe(applySettings(setup.patch, setup.nodeSet, tuning.best), tuning)));
    files.at(1)?.write(tuningPage(name, tuning));
    for (const file of files) file.commit();
    process.stdout.write(`${options.json ? JSON.stringify(tuning, null, 2) : tuningText(tuning)}\n`);
    advise(tuning);
    process.stderr.write(`Wrote ${[output, html ?? []].flat().map(quotePath).join(' and ')}.\n`);
    const messages = [...dataSet.faults, ...failures];
    if (messages.length > 0)
      throw new InputError(failureList(messages, dataSet.pairs.length + dataSet.faults.length, 'recordings'));
  } finally {
    for (const file of files) file.discard();
  }
}
