// How much faster `run` and `eval` are with threads, by the clock, start-up included. Build first, on a quiet machine.
// npx tsx bench/threads.ts FOLDER [-p PATCH] [--jobs 2] [--copies 4] [--rounds 3]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { median } from './speed/task.ts';

const PROGRAM = fileURLToPath(new URL('../dist/pitchpatch.js', import.meta.url));

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    patch: { type: 'string', short: 'p' },
    jobs: { type: 'string', default: '2' },
    copies: { type: 'string', default: '4' },
    rounds: { type: 'string', default: '3' },
  },
});
if (positionals.length !== 1) throw new Error('Name one folder of recordings with their truth.');

const scratch = mkdtempSync(join(tmpdir(), 'pitchpatch-threads-'));
const output = join(scratch, 'out');

function filesBelow(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return names.filter((name) => statSync(join(folder, name)).isFile());
}

function timed(words: readonly string[], jobs: string): { seconds: number; digest: string } {
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output);
  const patch = values.patch === undefined ? [] : ['-p', values.patch];
  const env = { ...process.env, XDG_CACHE_HOME: scratch };
  const start = performance.now();
  const result = spawnSync(process.execPath, [PROGRAM, ...words, ...patch, '--jobs', jobs], {
    env,
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) throw new Error(result.stderr.toString());
  const hash = createHash('sha256').update(result.stdout);
  for (const name of filesBelow(output)) hash.update(name).update(readFileSync(join(output, name)));
  return { seconds, digest: hash.digest('hex') };
}

try {
  const corpus = join(scratch, 'corpus');
  for (let copy = 0; copy < Number(values.copies); copy++) {
    for (const name of filesBelow(positionals[0])) {
      const link = join(corpus, `copy-${copy}`, name);
      mkdirSync(join(link, '..'), { recursive: true });
      symlinkSync(resolve(positionals[0], name), link);
    }
  }
  console.log(
    `${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}; the folder ${values.copies} times over.`,
  );
  console.log(`Command  1 thread  ${values.jobs} threads  Speed-up  Same bytes  (medians of ${values.rounds})`);
  for (const words of [
    ['run', corpus, '--out-dir', output, '-f', 'mid,f0'],
    ['eval', corpus, '--json'],
  ]) {
    // In turn, so that a change in the machine's load falls on both.
    const rounds = Array.from({ length: Number(values.rounds) }, () => [timed(words, '1'), timed(words, values.jobs)]);
    const [one, many] = [0, 1].map((at) => median(rounds.map((round) => round[at].seconds)));
    const same = new Set(rounds.flat().map(({ digest }) => digest)).size === 1;
    const cells = [
      `${one.toFixed(2)} s`.padStart(8),
      `${many.toFixed(2)} s`.padStart(9),
      (one / many).toFixed(2).padStart(8),
    ];
    console.log([words[0].padEnd(7), ...cells, same ? 'yes' : 'NO'].join('  '));
    if (!same) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
