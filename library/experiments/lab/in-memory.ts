// `calibrate` and `explore` for a program or the editor, which bring opened recordings and have one thread.
import type { AnyNode, NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { InputError, messageOf } from '../../../graph-runtime/errors.ts';
import type { Annotation } from '../../../music/measures/index.ts';
import { type AudioInput, toAudioSource } from '../../audio-input.ts';
import { nodeSetWith } from '../../node-set.ts';
import { calibrateOn, type Calibration, type CalibrationOptions } from '../calibration.ts';
import type { Exploration, ExplorationOptions } from '../explore/exploration.ts';
import { exploreOn } from '../explore/explorer.ts';
import type { Pair } from '../pairing.ts';
import type { LabHost } from './lab.ts';
import { Workbench } from './workbench.ts';

const USUAL_MEMORY_MB = 512;
/** The work stops this often, so that its thread can hear a message to abort. */
const TURN_MS = 50;

export interface NamedRecording {
  readonly audio: AudioInput;
  /** Without it, the notes of `transcribe` stand in. */
  readonly truth?: Annotation;
  readonly name?: string;
  /** Each set counts alike in the total, whatever its size. */
  readonly set?: string;
}

export interface HostOptions {
  /** Your own node types. */
  readonly nodes?: readonly AnyNode[];
  /** Megabytes for the streams that trials share. */
  readonly memory?: number;
  readonly onProgress?: (label: string, share: number) => void;
  /** Hears of each gain, and of each recording that is left out. */
  readonly onMessage?: (message: string) => void;
}

function hostFor(recordings: readonly NamedRecording[], options: HostOptions): [NodeSet, LabHost, Pair[]] {
  if (recordings.length === 0) throw new InputError('Give at least one recording, as { audio, truth }.');
  const nodeSet = nodeSetWith(options.nodes);
  const bench = new Workbench(nodeSet, (options.memory ?? USUAL_MEMORY_MB) * 2 ** 20);
  const materials = recordings.map(({ audio, truth }) => ({ audio: toAudioSource(audio), truth }));
  const pairs = recordings.map(({ name, set = '', truth }, at) => ({
    name: name ?? `recording ${at + 1}`,
    set,
    audio: String(at),
    truth: truth ? [String(at)] : [],
  }));
  let nextTurn = 0;
  const onShare = (): Promise<void> | undefined => {
    if (performance.now() < nextTurn) return undefined;
    nextTurn = performance.now() + TURN_MS;
    return new Promise((resolve) => setTimeout(resolve, 0));
  };
  const say = (message: string): void => options.onMessage?.(message);
  const askAll: LabHost['askAll'] = async (asked, inquiry, signal) => {
    const rows = [];
    for (const { name, audio } of asked) {
      const answers = await bench
        .answer(inquiry, audio, () => Promise.resolve(materials[Number(audio)]), { signal, onShare })
        .catch((error: unknown) => inquiry.questions.map(() => messageOf(error)));
      signal?.throwIfAborted();
      rows.push(answers.map((answer) => (typeof answer === 'string' ? `${name}: ${answer}` : answer)));
    }
    return rows;
  };
  return [nodeSet, { askAll, say, fail: say, progress: (label, share) => options.onProgress?.(label, share) }, pairs];
}

/** Fits the parameters that depend on the scale of their input. */
export async function calibrate(
  patch: Patch,
  recordings: readonly NamedRecording[],
  options: CalibrationOptions & HostOptions = {},
): Promise<Calibration> {
  return calibrateOn(patch, ...hostFor(recordings, options), options);
}

/** Searches for a better wiring. When `signal` aborts, it gives the best so far. */
export async function explore(
  patch: Patch,
  recordings: readonly NamedRecording[],
  options: ExplorationOptions & HostOptions = {},
): Promise<Exploration> {
  return exploreOn(patch, ...hostFor(recordings, options), options);
}
