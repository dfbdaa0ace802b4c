import { spawnSync } from 'node:child_process';

/** Loaded into the measured process, which alone knows its own peak. */
const REPORTER =
  'data:text/javascript,import{writeSync}from"node:fs";import{isMainThread}from"node:worker_threads";' +
  'if(isMainThread)process.on("exit",()=>writeSync(3,JSON.stringify(process.resourceUsage())))';

export interface Usage {
  readonly megabytes: number;
  /** Of all its threads, so V8's compiler and garbage collector count, as they do on one core. */
  readonly cpuSeconds: number;
}

/** What a whole Node process takes. */
export function usageOf(words: readonly string[]): Usage {
  const { status, stderr, output } = spawnSync(process.execPath, ['--import', REPORTER, ...words], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`node ${words.join(' ')} failed: ${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output[3] ?? '') as NodeJS.ResourceUsage;
  return { megabytes: (maxRSS * 1024) / 1e6, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}
