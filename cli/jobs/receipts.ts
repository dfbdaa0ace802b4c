// What --resume knows. Each finished job leaves a receipt in the user's cache folder, and none among the results.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf } from '../../graph-runtime/errors.ts';
import packageFile from '../../package.json' with { type: 'json' };
import { STANDARD_STREAM } from '../audio-file.ts';
import { fileError } from '../file-errors.ts';
import { filesOf, type Job, type ResultOf, withFiles } from './job.ts';

const DAY_MS = 24 * 3600 * 1000;
const KEPT_DAYS = 30;

export interface Receipt<Result> {
  /** The earlier result, if the job's outputs are still as it left them. */
  read(): Result | undefined;
  write(result: Result): void;
}

/** The time of the last change cannot be set back, so this also tells a file that was swapped for an older one. */
function stampOf(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    if (path === STANDARD_STREAM || !status.isFile()) return undefined;
    return `${status.size} ${status.mtimeNs} ${status.ctimeNs}`;
  } catch {
    return undefined;
  }
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'pitchpatch', 'resume');
}

/** Looks once a day for receipts that are too old. */
function prune(folder: string): void {
  const isOlder = (name: string, days: number): boolean =>
    (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0) < Date.now() - days * DAY_MS;
  if (!isOlder('pruned', 1)) return;
  writeFileSync(join(folder, 'pruned'), '');
  for (const name of readdirSync(folder))
    if (name.endsWith('.json') && isOlder(name, KEPT_DAYS)) rmSync(join(folder, name), { force: true });
}

export class Receipts {
  private readonly nodeStamps: unknown;
  private onFault?: (message: string) => void;
  private folderIsReady = false;

  /** `onFault` hears once if receipts cannot be kept. The work goes on without them. */
  constructor(nodes: readonly string[] = [], onFault?: (message: string) => void) {
    this.nodeStamps = nodes.map((path) => [resolve(path), stampOf(path)]);
    this.onFault = onFault;
  }

  /** Ask before the job runs, so that an input which changes meanwhile does not count as done. None for a pipe. */
  of<Given extends Job>(job: Given, outputs: readonly string[] = []): Receipt<ResultOf<Given>> | undefined {
    const inputStamps = filesOf(job).map(stampOf);
    if (inputStamps.includes(undefined)) return undefined;
    const whole = (path: string): string => resolve(path);
    const facts = [packageFile.version, withFiles(job, whole), inputStamps, this.nodeStamps, outputs.map(whole)];
    const name = `${createHash('sha256').update(JSON.stringify(facts)).digest('hex')}.json`;
    return {
      read: () => {
        try {
          const text = readFileSync(join(cacheFolder(), name), 'utf8');
          const { stamps, result } = JSON.parse(text) as { stamps: unknown[]; result: ResultOf<Given> };
          return outputs.every((path, at) => stampOf(path) === stamps[at]) ? result : undefined;
        } catch {
          // No receipt, or half of one: the job is done again.
          return undefined;
        }
      },
      write: (result) => this.save(name, JSON.stringify({ stamps: outputs.map(stampOf), result })),
    };
  }

  private save(name: string, text: string): void {
    let folder = 'the cache folder';
    try {
      folder = cacheFolder();
      if (!this.folderIsReady) {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        this.folderIsReady = true;
        prune(folder);
      }
      writeFileSync(join(folder, name), text);
    } catch (error) {
      this.onFault?.(`--resume will not know what is done. ${messageOf(fileError(error, 'write', folder))}`);
      this.onFault = undefined;
    }
  }
}
