import { timeOf, type Packet } from '../../graph-runtime/declare/port.ts';
import type { Plan, Tap } from '../../graph-runtime/plan/plan.ts';
import { type NoteEvent, endedNote } from '../../music/notes.ts';
import type { Pace, Reading, Span } from './protocol.ts';
import { packetsIn, type Runner } from './runner.ts';
import { copySamples } from './samples.ts';

/** Seconds of audio that a probe shows. */
const WAVEFORM = 0.05;
/** Seconds around the playhead that are computed in one go, so that playing and scrubbing need few runs. */
const [BEHIND, AHEAD] = [0.15, 0.6];
const MOST_EXCERPTS = 8;

function readingAt(packets: readonly Packet[], tap: Tap, time: number): Reading {
  const { format, loopDepth } = tap;
  if (format.timing === 'samples') {
    const start = Math.max(0, Math.round((time - WAVEFORM / 2) * format.sampleRate));
    const near = packetsIn(packets, tap, { from: time - WAVEFORM, to: time + WAVEFORM }) as Packet<Float32Array>[];
    const data = copySamples(near, start, new Float32Array(Math.round(WAVEFORM * format.sampleRate)));
    return { format, loopDepth, time: timeOf(start, format), data };
  }
  if (format.type === 'notes') {
    const notes = packets.flatMap(({ data }) => endedNote(data as NoteEvent) ?? []);
    return { format, loopDepth, time, data: notes.filter(({ onset, offset }) => onset <= time && time < offset) };
  }
  if (format.timing !== 'frames') return { format, loopDepth, time, data: packets.at(-1)?.data };
  const distance = ({ index }: Packet): number => Math.abs(timeOf(index, format) - time);
  const nearest = packetsIn(packets, tap, { from: time, to: time })
    .toSorted((a, b) => distance(a) - distance(b))
    .at(0);
  return { format, loopDepth, time: nearest ? timeOf(nearest.index, format) : time, data: nearest?.data };
}

/** Reads any wire at any time: from the cache if it is there, and otherwise by running the moments around that time. */
export class Prober {
  readonly #runner: Runner;
  #excerpts: (Span & { key: string; packets: Packet[] })[] = [];

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  async read(plan: Plan, taps: readonly Tap[], time: number, pace: Pace): Promise<Reading[]> {
    const held = ({ key }: Tap): readonly Packet[] | undefined =>
      this.#runner.cache.get(key) ??
      this.#excerpts.find((excerpt) => excerpt.key === key && excerpt.from <= time && time <= excerpt.to)?.packets;
    const streams = taps.map(held);
    const missing = taps.filter((_, at) => !streams[at]);
    if (missing.length > 0) {
      const span = { from: time - BEHIND, to: time + AHEAD };
      const fresh = missing.map(({ key }) => ({ ...span, key, packets: [] as Packet[] }));
      const watchers = missing.map((tap, at) => ({
        tap,
        next: (packet: Packet) => void fresh[at].packets.push(packet),
      }));
      const padded = { from: span.from - WAVEFORM, to: span.to + WAVEFORM };
      // An event may be sent long after the time that it speaks of.
      if (missing.some(({ format }) => format.timing === 'events')) await this.#runner.whole(plan, watchers, pace);
      else await this.#runner.region(plan, watchers, padded, pace);
      for (const [at, tap] of missing.entries()) {
        fresh[at].packets = [...packetsIn(fresh[at].packets, tap, padded)];
        streams[taps.indexOf(tap)] = fresh[at].packets;
      }
      this.#excerpts = [...fresh, ...this.#excerpts].slice(0, MOST_EXCERPTS);
    }
    return taps.map((tap, at) => readingAt(streams[at] ?? [], tap, time));
  }
}
