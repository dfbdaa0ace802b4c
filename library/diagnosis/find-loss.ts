// The second look at a run that gave next to nothing: its loudest part is run again, with a meter on every wire.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Bindings } from '../../graph-runtime/declare/node.ts';
import { own, type Patch } from '../../graph-runtime/document/patch.ts';
import type { Plan } from '../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { execute } from '../../graph-runtime/run/execute.ts';
import type { AudioSource } from '../../music/notes.ts';
import { excerptOf, loudestPart } from '../excerpt.ts';
import { nodeSetWith } from '../node-set.ts';
import { DEFAULT_PRESET, preset } from '../presets.ts';
import { requireResult, resultTaps } from '../results.ts';
import { levelMeter, type Levels } from '../scales/levels.ts';
import { blocks, type Scale, scalesOf } from '../scales/scales.ts';
import { addressIn, settingName, type Stage, stagesBehind } from '../scales/stages.ts';
import { type Loss, NEARLY_NOTHING } from './loss.ts';

const SECONDS = 30;
/** A recording whose loudest moment is below this, in decibels, is a quiet room at most. */
const QUIET_DB = -50;
/** The least share of the frames in which there must be notes to lose. */
const LEAST_MUSIC = 0.05;
/** A stage that fills this share of the frames with notes is not at fault, however much it drops. */
const ENOUGH = 0.15;
const MEASURED_TYPES = ['spectrum', 'lag', 'peaks', 'lag-peaks', 'candidates', 'semitones', 'pitches'];

const shareOf = ({ filled, frames }: Levels): number => filled / Math.max(1, frames);
const figure = (value: number): string => String(Number(value.toPrecision(2)));

/** Noise and drums rightly give no notes, and only a patch that works can tell them from music. */
async function shareWithNotes(audio: AudioSource, signal?: AbortSignal): Promise<number> {
  const plan = planPatch(preset(DEFAULT_PRESET), nodeSetWith(), { bindings: { audio } });
  const meter = levelMeter(requireResult(plan, 'pitches'));
  await execute(plan, { watchers: [meter], signal });
  return shareOf(meter.levels);
}

async function measure(plan: Plan, addresses: readonly string[], signal?: AbortSignal): Promise<Map<string, Levels>> {
  const meters = [...new Set(addresses)].flatMap((address) => {
    const tap = plan.taps.get(address);
    return tap && MEASURED_TYPES.includes(tap.format.type) ? [{ address, ...levelMeter(tap) }] : [];
  });
  await execute(plan, { watchers: meters, signal });
  return new Map(meters.map(({ address, levels }) => [address, levels]));
}

function explain(
  stage: Stage,
  passed: number,
  scales: readonly Scale[],
  levels: ReadonlyMap<string, Levels>,
  nodeSet: NodeSet,
): Omit<Loss, 'node' | 'input'> {
  const { path, node } = stage;
  const opening = `Node "${path}" (${node.type}) passes ${passed > 0 ? 'almost ' : ''}nothing`;
  for (const scale of scales.filter((each) => `${each.stage.path}/`.startsWith(`${path}/`))) {
    const input = levels.get(scale.address);
    if (!input || !blocks(scale, input)) continue;
    const name = scale.stage.path === path ? `its ${scale.params[0].declaredAs}` : scale.name;
    const message = `${opening}: its input peaks at ${figure(input.highest)} and ${name} is ${scale.value}.`;
    return { message, remedy: 'calibrate' };
  }
  const changed = Object.entries(nodeSet.nodes.get(node.type)?.params ?? {}).filter(
    ([name, spec]) => (node.params?.[name] ?? spec.default) !== spec.default,
  );
  if (changed.length === 0) {
    const [[port, from]] = Object.entries(stage.sources);
    const [input, meant] = [levels.get(addressIn(stage, from)), own(nodeSet.nodes.get(node.type)?.inputs, port)];
    const given = input ? `its input peaks at ${figure(input.highest)}.` : 'it rejects all that it gets.';
    const cause =
      node.type === 'combine'
        ? 'its inputs hardly ever have the same pitch.'
        : `${given}${meant ? ` It expects: ${meant.description}` : ''}`;
    return {
      message: `${opening}: ${cause}`,
      remedy: scales.some((each) => each.stage.path === path) ? 'calibrate' : 'inspect',
    };
  }
  const values = changed.map(([name]) => `${name} ${JSON.stringify(node.params?.[name])}`).join(' and ');
  const defaults = Object.fromEntries(changed.map(([name, spec]) => [settingName(stage, name), spec.default]));
  return { message: `${opening} of what it gets, with ${values}.`, remedy: 'reset', defaults };
}

export async function findLoss(
  patch: Patch,
  nodeSet: NodeSet,
  bindings: Bindings,
  signal?: AbortSignal,
): Promise<Loss | undefined> {
  const whole = bindings.audio as AudioSource | undefined;
  const { start, peakDb } = whole ? await loudestPart(whole, SECONDS, signal) : { start: 0, peakDb: 0 };
  if (peakDb < QUIET_DB) return undefined;
  const audio = whole && (await excerptOf(whole, start, SECONDS));
  const music = audio ? await shareWithNotes(audio, signal) : 1;
  if (music < LEAST_MUSIC) return undefined;

  const plan = planPatch(patch, nodeSet, { bindings: { ...bindings, audio } });
  const stages = stagesBehind(patch, plan, resultTaps(plan));
  const inputsOf = (stage: Stage): string[] => Object.values(stage.sources).map((from) => addressIn(stage, from));
  const outputsOf = (stage: Stage): string[] => stage.outputs.map((output) => addressIn(stage, output));
  const levels = await measure(plan, stages.flatMap(outputsOf), signal);
  const shares = (addresses: string[]): number[] => addresses.flatMap((at) => levels.get(at) ?? []).map(shareOf);

  const isLost = (stage: Stage): boolean => {
    const [given, passed] = [Math.min(1, ...shares(inputsOf(stage))), shares(outputsOf(stage))];
    const least = Math.min(NEARLY_NOTHING * given, ENOUGH * music);
    return (
      inputsOf(stage).length > 0 &&
      given > least &&
      given >= ENOUGH * music &&
      passed.length > 0 &&
      Math.max(...passed) <= least
    );
  };
  // What is empty inside a subpatch that gives a result belongs to its working.
  const isFelt = ({ holder }: Stage): boolean => !holder || Math.min(1, ...shares(outputsOf(holder))) <= ENOUGH * music;
  const stage = stages.find((each) => each.node.type !== 'carry' && isLost(each) && isFelt(each));
  if (!stage) return undefined;
  const scales = scalesOf(patch, nodeSet, plan, resultTaps(plan));
  const reason = explain(stage, Math.max(...shares(outputsOf(stage))), scales, levels, nodeSet);
  return { node: stage.path, input: inputsOf(stage)[0], ...reason };
}
