// What a wire carries, to save, to hear, or to count.
import { timeOf, type Packet } from '../../graph-runtime/declare/port.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import { probeFiles, type ProbeFormat } from '../../library/probe/probe-files.ts';
import { levelMeter, type Levels } from '../../library/scales/levels.ts';
import type { Pace, Span } from './protocol.ts';
import type { Runner } from './runner.ts';
import { copySamples } from './samples.ts';

const MOST_FILE_BYTES = 1e9;

export interface ProbeFileRequest {
  readonly format: ProbeFormat;
  /** Chooses among the files of a format. */
  readonly suffix: string;
  /** Asks for the one frame that is nearest. */
  readonly time?: number;
}

export interface WireSound {
  readonly samples: Float32Array<ArrayBuffer>;
  readonly sampleRate: number;
}

/** As `pitchpatch run --probe` writes it. */
export async function probeFileOf(
  runner: Runner,
  plan: Plan,
  tap: Tap,
  request: ProbeFileRequest,
  pace: Pace,
): Promise<Blob> {
  const { format, suffix, time } = request;
  const [file] = probeFiles(tap, format).filter((other) => other.suffix === suffix);
  const isClocked = tap.format.timing === 'frames' || tap.format.timing === 'samples';
  const wanted = time === undefined ? undefined : Math.round(time / timeOf(1, tap.format));
  const parts: (string | Uint8Array)[] = [];
  let bytes = 0;
  const next = ({ index, data }: Packet): void => {
    if (wanted !== undefined && index !== wanted) return;
    const part = file.add({ index, data, time: isClocked ? timeOf(index, tap.format) : 0 });
    parts.push(part);
    if ((bytes += part.length) > MOST_FILE_BYTES)
      throw new InputError('That file is too large for the editor. `pitchpatch run --probe` writes any size.');
  };
  if (time === undefined) await runner.whole(plan, [{ tap, next }], pace);
  else await runner.region(plan, [{ tap, next }], { from: time, to: time }, pace);
  return new Blob([file.head(), ...parts] as BlobPart[]);
}

export async function wireSoundOf(runner: Runner, plan: Plan, tap: Tap, span: Span, pace: Pace): Promise<WireSound> {
  const { sampleRate } = tap.format;
  const packets: Packet<Float32Array>[] = [];
  await runner.region(plan, [{ tap, next: (packet) => void packets.push(packet as Packet<Float32Array>) }], span, pace);
  const samples = new Float32Array(Math.round((span.to - span.from) * sampleRate));
  return { sampleRate, samples: copySamples(packets, Math.round(span.from * sampleRate), samples) };
}

export async function levelsOf(runner: Runner, plan: Plan, tap: Tap, span: Span, pace: Pace): Promise<Levels> {
  const meter = levelMeter(tap);
  await runner.region(plan, [meter], span, pace);
  return meter.levels;
}
