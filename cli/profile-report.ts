// What `run --profile` prints, and what the benchmark tabulates.
import { clockTransforms } from '../dsp/kernels/index.ts';
import type { RunOptions } from '../library/run.ts';
import { printable } from './messages.ts';

/** Plain data, so it can come from a thread. Times are in milliseconds. */
export interface Profile {
  readonly audioSeconds: number;
  /** From the start of the work to its end, with reading and writing. */
  readonly elapsed: number;
  /** By node id. The source node includes reading and decoding. */
  readonly nodes: Readonly<Record<string, number>>;
  readonly overhead: number;
  /** Part of the nodes' time. */
  readonly transforms: number;
}

/** Nodes with a smaller share are listed together. */
const LEAST_SHARE = 0.005;

/** `work` hands `onProfile` to its run, and gives the length of its audio. Only one may go on at a time in a thread. */
export async function profileRun<Result extends { readonly seconds: number }>(
  work: (onProfile: NonNullable<RunOptions['onProfile']>) => Promise<Result>,
): Promise<Result & { profile: Profile }> {
  const clock = { milliseconds: 0 };
  let times = { nodes: {}, overhead: 0 };
  const start = performance.now();
  clockTransforms(clock);
  try {
    const result = await work((nodes, overhead) => (times = { nodes: Object.fromEntries(nodes), overhead }));
    const elapsed = performance.now() - start;
    return { ...result, profile: { ...times, audioSeconds: result.seconds, elapsed, transforms: clock.milliseconds } };
  } finally {
    clockTransforms(undefined);
  }
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function addProfiles(profiles: readonly Profile[]): Profile {
  const nodes = new Map<string, number>();
  for (const [id, time] of profiles.flatMap((profile) => Object.entries(profile.nodes))) {
    nodes.set(id, (nodes.get(id) ?? 0) + time);
  }
  const total = (key: Exclude<keyof Profile, 'nodes'>): number => sum(profiles.map((profile) => profile[key]));
  return {
    audioSeconds: total('audioSeconds'),
    elapsed: total('elapsed'),
    nodes: Object.fromEntries(nodes),
    overhead: total('overhead'),
    transforms: total('transforms'),
  };
}

/** The time of the nodes and the runtime together, of which all shares are taken. */
export function patchTime({ nodes, overhead }: Profile): number {
  return sum(Object.values(nodes)) + overhead;
}

/** The slowest first, and those below `leastShare` as one last entry. */
export function nodesByTime(profile: Profile, leastShare: number): [name: string, milliseconds: number][] {
  const all = Object.entries(profile.nodes).sort(([, a], [, b]) => b - a);
  const small = all.filter(([, time]) => time < leastShare * patchTime(profile));
  if (small.length < 2) return all;
  return [...all.slice(0, -small.length), [`${small.length} others`, sum(small.map(([, time]) => time))]];
}

export function peakMegabytes(): number {
  return (process.resourceUsage().maxRSS * 1024) / 1e6;
}

/** `startUp` is what `performance.now()` gave in the main thread when the patch was ready for its first recording. */
export function profileReport(profiles: readonly Profile[], startUp: number): string {
  const profile = addProfiles(profiles);
  const { audioSeconds, elapsed, overhead, transforms } = profile;
  const rows: [string, number][] = [...nodesByTime(profile, LEAST_SHARE), ['(the runtime)', overhead]];
  const width = Math.max(...rows.map(([name]) => printable(name).length));
  const share = (time: number): string => `${((100 * time) / (patchTime(profile) || 1)).toFixed(1)} %`;
  const speed = (time: number): string => `${((1000 * audioSeconds) / time).toFixed(0)} × real time`;
  const line = (name: string, time: string, part: string): string =>
    `${name.padEnd(width)}${time.padStart(10)}${part.padStart(10)}`;
  return [
    line('Node', 'ms', 'Share'),
    ...rows.map(([name, time]) => line(printable(name), time.toFixed(1), share(time))),
    '',
    `Speed        ${speed(elapsed)} on one thread: ${audioSeconds.toFixed(1)} s of audio in ${(elapsed / 1000).toFixed(2)} s`,
    `FFTs alone   ${transforms > 0 ? `${speed(transforms)}: ${transforms.toFixed(1)} ms, ${share(transforms)}` : 'none'}`,
    `Start-up     ${(startUp / 1000).toFixed(2)} s`,
    `Peak memory  ${peakMegabytes().toFixed(0)} MB`,
    '',
  ].join('\n');
}
