// Live processing time for each hop, and memory over a long input. It measures the built library, so build first.
//   npx tsx bench/live.ts [--minutes 60] [PRESET…]
// Every preset is timed on a minute of input. The named ones, or else `live`, also get the long input.
// The verdict is on wall time, which needs a quiet machine. CPU time includes the collector's and compiler's threads.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { LiveRun } from '../library/index.ts';

type Library = typeof import('../library/index.ts');

const RATE = 48000;
const TIMED_SECONDS = 60;
/** Memory is first read after this share of the input, when the compiler has settled. */
const SETTLED = 0.1;
const CEILINGS = { shareOfHop: 0.25, growthMegabytes: 2 };

const { values, positionals } = parseArgs({ options: { minutes: { type: 'string' } }, allowPositionals: true });
const minutes = Number(values.minutes ?? 60);
const library = (await import(new URL('../dist/node.js', import.meta.url).href)) as Library;
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const chunks: Float32Array[] = [];
for await (const chunk of library.synthesise({}, RATE).audio.open()) chunks.push(chunk);
const piece = Float32Array.from(chunks.flatMap((chunk) => [...chunk]));

interface Player {
  readonly run: LiveRun;
  /** Seconds from one of the patch's frames to the next. */
  readonly hop: number;
  readonly notes: () => number;
  /** Pushes the next hop of the demo piece, which repeats. */
  readonly playHop: () => void;
}

async function playerOf(name: string): Promise<Player> {
  const patch = library.preset(name);
  const [output] = Object.entries(patch.nodes).find(([, { type }]) => type === 'pitches-out') ?? [];
  const pitches = patch.wires.find(({ to }) => to === `${output}.pitches`)?.from ?? '';
  const format = library.createRun(patch, { samples: [], sampleRate: RATE }).format(pitches);
  const hop = format.hop / format.sampleRate;
  const length = Math.round(hop * RATE);
  const run = await library.createLiveRun(patch, { sampleRate: RATE });
  let [notes, at] = [0, 0];
  run.events().subscribe(({ type }) => (notes += Number(type === 'noteOn')));
  const playHop = (): void => {
    if (at + length > piece.length) at = 0;
    run.push(piece.subarray(at, (at += length)));
  };
  return { run, hop, notes: () => notes, playHop };
}

function printRow(cells: readonly (string | number)[], holds: boolean): void {
  console.log(`| ${[...cells, holds ? 'yes' : 'NO'].join(' | ')} |`);
  if (!holds) process.exitCode = 1;
}

/** From the first hop on: a player does not wait for the compiler either. */
async function time(name: string): Promise<void> {
  const { run, hop, notes, playHop } = await playerOf(name);
  const count = Math.round(TIMED_SECONDS / hop);
  const [times, cpuTimes] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0; at < count; at++) {
    const [cpuStart, start] = [process.cpuUsage(), performance.now()];
    playHop();
    times[at] = performance.now() - start;
    const { user, system } = process.cpuUsage(cpuStart);
    cpuTimes[at] = (user + system) / 1000;
  }
  run.end();
  const percentile = (all: Float64Array, share: number): number => all.sort()[Math.ceil(share * count) - 1];
  const [median, high, worst] = [0.5, 0.99, 1].map((share) => percentile(times, share));
  const share = high / (1000 * hop);
  const figures = [1000 * hop, median, high, percentile(cpuTimes, 0.99), worst].map((milliseconds) =>
    milliseconds.toFixed(2),
  );
  printRow([name, ...figures, `${(100 * share).toFixed(1)} %`, notes()], share < CEILINGS.shareOfHop && notes() > 0);
}

async function megabytes(): Promise<{ held: number; resident: number }> {
  collectGarbage();
  // Array buffers are freed a moment after a collection.
  await new Promise((resolve) => setTimeout(resolve, 100));
  collectGarbage();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: (heapUsed + external) / 1e6, resident: rss / 1e6 };
}

async function weigh(name: string): Promise<void> {
  const { run, hop, notes, playHop } = await playerOf(name);
  const after = (share: number): ReturnType<typeof megabytes> => {
    for (let played = 0; played < share * 60 * minutes; played += hop) playHop();
    return megabytes();
  };
  const [early, late] = [await after(SETTLED), await after(1 - SETTLED)];
  run.end();
  const figures = [early.held, late.held, early.resident, late.resident].map((figure) => figure.toFixed(1));
  printRow([name, ...figures, notes()], late.held - early.held < CEILINGS.growthMegabytes);
}

console.log(`${cpus()[0].model}, Node ${process.version}, input at ${RATE} Hz\n`);
console.log(
  '| Preset | Hop, ms | Median, ms | 99th percentile, ms | In CPU time | Worst, ms | 99th, of a hop | Notes | Holds |',
);
console.log(`${'|---'.repeat(9)}|`);
for (const name of positionals.length > 0 ? positionals : library.presetNames) await time(name);
const [early, late] = [SETTLED * minutes, minutes].map((time) => `${Number(time.toFixed(1))} min`);
console.log(`\n| Preset | Held MB, ${early} | ${late} | Resident MB, ${early} | ${late} | Notes | Holds |`);
console.log(`${'|---'.repeat(7)}|`);
for (const name of positionals.length > 0 ? positionals : ['live']) await weigh(name);
