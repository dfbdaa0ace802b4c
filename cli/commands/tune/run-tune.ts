// The `tune` command.
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { holdBack } from '../../../library/experiments/hold-back.ts';
import { type Objective, SCORES } from '../../../library/experiments/objectives.ts';
import { applySettings, probeOf } from '../../../library/experiments/search/dimension.ts';
import { measureRanges } from '../../../library/experiments/search/measured-ranges.ts';
import { planSearch } from '../../../library/experiments/search/plan-search.ts';
import { bestOf } from '../../../library/experiments/search/search.ts';
import { gainTable } from '../../../library/experiments/tables/differences.ts';
import { Tuner } from '../../../library/experiments/tuner.ts';
import type { Comparison, Tuning } from '../../../library/experiments/tuning.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { counted, percent } from '../../../library/wording.ts';
import { failureList } from '../../jobs/batch.ts';
import { openTrialHost } from '../../jobs/trial-host.ts';
import { loadSetup, type Setup } from '../../load-setup.ts';
import { printable, warn } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import { type DataSet, openDataSet } from '../../scoring/data-set.ts';
import { checkOutputFlags, Outputs } from '../../scoring/outputs.ts';
import { tolerancesOf } from '../../scoring/score-options.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { TuneOptions } from './flags.ts';
import { tuningPage } from './report/page.ts';
import { parameterTable, tuningText } from './report/text.ts';

async function tune(
  { patch, nodeSet }: Setup,
  { pairs }: DataSet,
  options: TuneOptions,
): Promise<{ tuning: Tuning; failures: readonly string[] }> {
  const { score, channel } = options;
  const held = holdBack(pairs, options.holdBack);
  const [seen, unseen] = [pairs.filter((pair) => !held.has(pair)), pairs.filter((pair) => held.has(pair))];
  const reading = { truthOptions: truthOptionsOf(options), channel };
  const progress = new Progress();
  const host = await openTrialHost(options, reading, pairs, progress);
  try {
    const { ranges, warnings } = await measureRanges(patch, nodeSet, host, seen, options);
    warnings.forEach(progress.warn);
    const { dimensions, present, search, refusals } = planSearch(patch, nodeSet, options, ranges);
    const template = { patch, score, tolerances: tolerancesOf(options), probes: dimensions.map(probeOf) };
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
    const heldBack = await tuner.check(unseen, present, best, options.seed);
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
  const { patch: name = DEFAULT_PRESET, nodes = [] } = options;
  checkOutputFlags(options);
  const setup = await loadSetup(name, options);
  // Planned once with the declared ranges, so that a wrong --vary is told before any audio is read.
  planSearch(setup.patch, setup.nodeSet, options).warnings.forEach(warn);
  const objective: Objective = SCORES[options.score];
  const dataSet = await openDataSet(paths, truthOptionsOf(options), { needsNotes: objective.needs.includes('notes') });

  const outputs = new Outputs(options, dataSet, [name, ...nodes]);
  try {
    const { tuning, failures } = await tune(setup, dataSet, options);
    outputs.deliver({
      text: tuningText(tuning),
      json: tuning,
      tables: [parameterTable(tuning), gainTable(tuning)],
      patch: stringifyPatch(describe(applySettings(setup.patch, setup.nodeSet, tuning.best), tuning)),
      page: () => tuningPage(name, tuning),
    });
    advise(tuning);
    outputs.sayWritten();
    const messages = [...dataSet.faults, ...failures];
    if (messages.length > 0)
      throw new InputError(failureList(messages, dataSet.pairs.length + dataSet.faults.length, 'recordings'));
  } finally {
    outputs.discard();
  }
}
