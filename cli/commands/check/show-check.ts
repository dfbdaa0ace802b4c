import type { Format } from '../../../graph-runtime/declare/port.ts';
import { splitAddress, type Patch } from '../../../graph-runtime/document/patch.ts';
import { quote } from '../../../graph-runtime/errors.ts';
import { controlSpec } from '../../../graph-runtime/plan/describe-node.ts';
import { latencyCauses, nodeSteps, type Plan, type Step } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { describeParam } from '../../../library/catalogue.ts';
import { assertRunnable, resultTap } from '../../../library/results.ts';
import { definitions, printBlocks } from '../../columns.ts';
import { loadUncheckedSetup, type Setup } from '../../load-setup.ts';
import { warn } from '../../messages.ts';
import type { CheckOptions } from './flags.ts';

const milliseconds = (seconds: number): string => `${(1000 * seconds).toFixed(1)} ms`;

function describeFormat({ type, timing, sampleRate, hop, frameSize, fftSize }: Format): string {
  const size = [frameSize && `frames of ${quote(frameSize)}`, fftSize && `FFT of ${quote(fftSize)}`];
  const clocks = {
    samples: [`${sampleRate} Hz`],
    frames: [`${sampleRate} Hz`, `hop ${hop}`, ...size],
    events: [],
    value: ['whole recording'],
  };
  return [type, ...clocks[timing]].filter(Boolean).join(', ');
}

function describeStep({ id, definition, params, outputs }: Step): [string, ...string[]] {
  const settings = Object.entries(params).map(([name, value]) => `${name}=${quote(value)}`);
  const streams = Object.values(outputs).map(({ address, format, loopDepth }) => {
    return `  → ${loopDepth > 0 ? address : splitAddress(address)[1]}: ${describeFormat(format)}`;
  });
  return [id, [definition.type, ...settings].join(' '), ...streams];
}

function describeLatency(plan: Plan): string | undefined {
  const tap = resultTap(plan, 'notes') ?? resultTap(plan, 'pitches');
  if (!tap) return undefined;
  const causes = latencyCauses(plan, tap).map(({ id, definition, lookAhead }): [string, string] => [
    id,
    `${milliseconds(lookAhead)} (${definition.type})`,
  ]);
  const waiting = `Live, a result also waits for the next hop, which comes every ${milliseconds(tap.format.hop / tap.format.sampleRate)}.`;
  return [`Latency: ${milliseconds(tap.latency)}`, definitions(causes), waiting].filter(Boolean).join('\n');
}

function describeControls(patch: Patch, { nodeSet }: Setup): string | false {
  const rows = Object.keys(patch.controls ?? {}).flatMap((name): [string, string][] => {
    const spec = controlSpec(patch, name, patch, nodeSet);
    if (!spec) return [];
    const { shownDefault, range } = describeParam(spec);
    return [[name, `[${shownDefault}; ${range}] ${spec.description}`]];
  });
  return rows.length > 0 && `Controls, for --set NAME=VALUE:\n${definitions(rows)}`;
}

export async function showCheck(nameOrPath: string, options: CheckOptions): Promise<void> {
  const setup = await loadUncheckedSetup(nameOrPath, options);
  const plan = planPatch(setup.patch, setup.nodeSet);
  assertRunnable(plan);
  for (const { message } of plan.problems) warn(message);
  const results = (['pitches', 'notes'] as const).filter((kind) => resultTap(plan, kind));
  if (results.length === 0) warn('The patch has no pitches-out or notes-out node, so a run has nothing to write.');
  printBlocks([
    `${nameOrPath} is valid${results.length > 0 ? `, and gives ${results.join(' and ')}` : ''}.`,
    describeControls(setup.patch, setup),
    describeLatency(planPatch(setup.patch, setup.nodeSet, { live: true })),
    options.verbose && `Nodes, for audio at 44100 Hz:\n${definitions(nodeSteps(plan).map(describeStep))}`,
  ]);
}
