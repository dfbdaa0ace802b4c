// The `explore` command.
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { describedBest, type Exploration } from '../../../library/experiments/explore/exploration.ts';
import { exploreOn } from '../../../library/experiments/explore/explorer.ts';
import { type Objective, SCORES } from '../../../library/experiments/objectives.ts';
import { gainTable } from '../../../library/experiments/tables/differences.ts';
import { contributionTable, hybridTable } from '../../../library/experiments/tables/exploration.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { failureList } from '../../jobs/batch.ts';
import { openTrialHost } from '../../jobs/trial-host.ts';
import { loadSetup } from '../../load-setup.ts';
import { warn } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import { openDataSet } from '../../scoring/data-set.ts';
import { checkOutputFlags, Outputs } from '../../scoring/outputs.ts';
import { tolerancesOf } from '../../scoring/score-options.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import type { ExploreFlags } from './flags.ts';
import { explorationPage } from './page.ts';
import { explorationText } from './text.ts';

function advise({ start, best, heldBack, stopped }: Exploration): void {
  if (stopped)
    warn('The search was stopped. Its best so far was written, unchecked: compare it with `pitchpatch eval`.');
  else if (best === start) warn('No change beat the patch, so it stays as it was.');
  else if (!heldBack)
    warn('No recording was held back, so nothing shows whether the gain carries over to other music.');
  else if (heldBack.difference < 0) warn('The held-back recordings score worse than before. Use more recordings.');
}

export async function runExplore(paths: readonly string[], flags: ExploreFlags): Promise<void> {
  const { patch: name = DEFAULT_PRESET, nodes = [], score, rounds, seed, holdBack, learned, channel } = flags;
  checkOutputFlags(flags);
  const { patch, nodeSet } = await loadSetup(name, flags);
  const objective: Objective = SCORES[score];
  const truthOptions = truthOptionsOf(flags);
  const dataSet = await openDataSet(paths, truthOptions, { needsNotes: objective.needs.includes('notes') });
  const outputs = new Outputs(flags, dataSet, [name, ...nodes]);
  const stopping = new AbortController();
  // Only the first Ctrl+C is taken here, so a second one ends the program.
  const stop = (): void => stopping.abort();
  try {
    const host = await openTrialHost(flags, { truthOptions, channel }, dataSet.pairs, new Progress());
    process.once('SIGINT', stop);
    const options = {
      score,
      rounds,
      seed,
      holdBack,
      learned,
      tolerances: tolerancesOf(flags),
      signal: stopping.signal,
    };
    const found = await exploreOn(patch, nodeSet, host, dataSet.pairs, options).finally(() => host.close());
    outputs.deliver({
      text: explorationText(found),
      json: { format: 'pitchpatch-exploration', version: 1, ...found },
      tables: [contributionTable(found), hybridTable(found), gainTable(found)].filter(({ rows }) => rows.length > 0),
      patch: stringifyPatch(describedBest(found)),
      page: () => explorationPage(name, found),
    });
    advise(found);
    outputs.sayWritten();
    const messages = [...dataSet.faults, ...host.failures];
    if (messages.length > 0)
      throw new InputError(failureList(messages, dataSet.pairs.length + dataSet.faults.length, 'recordings'));
  } finally {
    process.off('SIGINT', stop);
    outputs.discard();
  }
}
