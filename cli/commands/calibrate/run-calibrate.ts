// The `calibrate` command.
import { resolve } from 'node:path';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { InputError } from '../../../graph-runtime/errors.ts';
import { diagnose } from '../../../library/diagnosis/diagnose.ts';
import { calibrateOn, type Calibration } from '../../../library/experiments/calibration.ts';
import { type Objective, SCORES } from '../../../library/experiments/objectives.ts';
import type { Pair } from '../../../library/experiments/pairing.ts';
import { DEFAULT_PRESET } from '../../../library/presets.ts';
import { UsageError } from '../../../library/usage-error.ts';
import { counted, percent } from '../../../library/wording.ts';
import { holdsPitch } from '../../../music/measures/annotation.ts';
import { openAudio, STANDARD_STREAM } from '../../audio-file.ts';
import { quotePath } from '../../file-errors.ts';
import { failureList } from '../../jobs/batch.ts';
import { openTrialHost } from '../../jobs/trial-host.ts';
import { loadSetup } from '../../load-setup.ts';
import { lossAdvice } from '../../loss-advice.ts';
import { printable, warn } from '../../messages.ts';
import { Progress } from '../../progress.ts';
import { openTruth } from '../../scoring/annotation-file.ts';
import { checkOutputFlags, Outputs } from '../../scoring/outputs.ts';
import { findPairs, nameTruth } from '../../scoring/pairs.ts';
import { tolerancesOf } from '../../scoring/score-options.ts';
import { formatTable } from '../../scoring/terminal-table.ts';
import { truthOptionsOf } from '../../scoring/truth-options.ts';
import { findInputs } from '../run/find-inputs.ts';
import type { CalibrateFlags } from './flags.ts';

/** Below this score, the user is told that thresholds are not the trouble. */
const POOR = 0.1;

/** Every recording, with its truth if that serves the score. */
async function recordingsIn(paths: readonly string[], flags: CalibrateFlags): Promise<Pair[]> {
  if (paths.includes(STANDARD_STREAM)) throw new UsageError('calibrate reads its audio many times, so give it a file.');
  const { inputs, failures } = findInputs(paths);
  if (failures.length > 0) throw new InputError(failures.map(({ message }) => message).join('\n'));
  const objective: Objective = SCORES[flags.score];
  const paired = new Map<string, Pair>();
  for (const pair of findPairs(paths).pairs) {
    const truth = await openTruth(pair, truthOptionsOf(flags));
    if (holdsPitch(truth) && (truth.notes || !objective.needs.includes('notes'))) paired.set(resolve(pair.audio), pair);
  }
  return inputs.map(({ path }) => paired.get(resolve(path)) ?? { name: path, set: '', audio: path, truth: [] });
}

function calibrationText({ parameters, score, before, after, recordings, withoutTruth }: Calibration): string {
  const changed = parameters.filter((each) => each.after !== each.before);
  const rows = changed.map(({ name, ...values }) => ({
    label: name,
    cells: [[values.before, values.after, Number(values.inputPeak.toPrecision(2))].map(String)],
  }));
  const table = { title: 'Parameter', groups: [''], columns: ['before', 'after', 'its input’s usual peak'], rows };
  const unchanged =
    parameters.length > 0
      ? 'Nothing was changed: no other value scores better.'
      : 'Nothing was changed: no parameter of this patch depends on a scale.';
  const standIn = `the notes of ${DEFAULT_PRESET}`;
  const truth =
    withoutTruth.length === 0 ? 'the truth' : withoutTruth.length === recordings ? standIn : `the truth or ${standIn}`;
  return [
    changed.length > 0 ? formatTable(table) : unchanged,
    `Against ${truth}, on ${counted(recordings, 'recording')}: ${SCORES[score].label} ${percent(before)} before, ${percent(after)} after.`,
  ].join('\n\n');
}

export async function runCalibrate(paths: readonly string[], flags: CalibrateFlags): Promise<void> {
  const { patch: name = DEFAULT_PRESET, nodes = [], score, channel } = flags;
  checkOutputFlags(flags);
  const setup = await loadSetup(name, flags);
  const pairs = await recordingsIn(paths, flags);
  const progress = new Progress();
  for (const pair of pairs) {
    const truth =
      pair.truth.length > 0
        ? `its truth is ${nameTruth(pair)}`
        : `it has no truth, so the notes of ${DEFAULT_PRESET} stand in`;
    progress.say(printable(`${quotePath(pair.audio)}: ${truth}.`));
  }
  const outputs = new Outputs(flags, { pairs, leftOut: [] }, [name, ...nodes]);
  try {
    const host = await openTrialHost(flags, { truthOptions: truthOptionsOf(flags), channel }, pairs, progress);
    const options = { score, tolerances: tolerancesOf(flags) };
    const calibration = await calibrateOn(setup.patch, setup.nodeSet, host, pairs, options).finally(() => host.close());
    const { patch, ...findings } = calibration;
    const json = { format: 'pitchpatch-calibration', version: 1, ...findings };
    outputs.deliver({ text: calibrationText(calibration), json, tables: [], patch: stringifyPatch(patch) });
    outputs.sayWritten();
    if (host.failures.length > 0) throw new InputError(failureList(host.failures, pairs.length, 'recordings'));
    if (calibration.after >= POOR) return;
    const [{ audio }] = pairs;
    const loss = await diagnose(patch, await openAudio(audio, { channel }), { nodes: setup.nodes });
    const advice =
      loss?.remedy === 'calibrate'
        ? loss.message
        : loss && lossAdvice(loss, audio, { patch: flags.output, nodes, channel });
    warn(`No threshold mends this patch. ${advice ?? 'What reaches its decision does not tell notes from the rest.'}`);
  } finally {
    outputs.discard();
  }
}
