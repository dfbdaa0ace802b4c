// Times every preset beside Basic Pitch and Essentia, each in a process of its own on one thread. See docs/speed.md.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { build } from 'tsdown';
import { reportError } from '../cli/messages.ts';
import { presetNames } from '../library/presets.ts';
import { libraryBuild } from '../tsdown.config.ts';
import peerPackage from './package.json' with { type: 'json' };
import { compareWith } from './speed/against.ts';
import { PEERS, YARDSTICK } from './speed/peers.ts';
import { findRecordings, writeClips, writeDemo } from './speed/recordings.ts';
import { profileTable, speedTable, type Row } from './speed/tables.ts';
import { median, type Clip, type Outcome, type Task } from './speed/task.ts';

const BUILT = 'bench/node_modules/.cache/pitchpatch';
const START_UPS = 5;

interface Setting {
  readonly scratch: string;
  readonly files: readonly string[];
  readonly clips: readonly Clip[];
  readonly oneSecond: string;
}

function runNode(parts: readonly string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, parts, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`node ${parts.join(' ')} failed:\n${stderr.slice(-2000)}`);
  return stdout;
}

function commandFor(script: string, task: Task, scratch: string): string[] {
  const path = join(scratch, 'task.json');
  writeFileSync(path, JSON.stringify(task));
  return [`${BUILT}/${script}.mjs`, path];
}

/** The flag keeps even V8's compiler and garbage collector on the one thread. */
function outcomeOf(command: readonly string[]): Outcome {
  return JSON.parse(
    runNode(['--single-threaded', ...command])
      .trim()
      .split('\n')
      .at(-1) ?? '',
  ) as Outcome;
}

function secondsToEnd(command: readonly string[]): number {
  const time = (): number => {
    const start = performance.now();
    runNode(command);
    return (performance.now() - start) / 1000;
  };
  return median(Array.from({ length: START_UPS }, time));
}

function timePreset(name: string, { scratch, files, clips, oneSecond }: Setting): Row {
  console.error(`Timing ${name}…`);
  const outcome = outcomeOf(commandFor('time-preset', { name, files, clips }, scratch));
  const startUp = secondsToEnd(['dist/pitchpatch.js', 'run', oneSecond, '-p', name, '-o', join(scratch, 'notes.mid')]);
  return { ...outcome, title: `\`${name}\``, startUp };
}

async function timePeer(name: string, { scratch, files, oneSecond }: Setting): Promise<Row> {
  const { title, sampleRate } = PEERS[name];
  console.error(`Timing ${title}…`);
  const clips = await writeClips(files, join(scratch, 'peer'), sampleRate);
  const outcome = outcomeOf(commandFor('time-peer', { name, files, clips }, scratch));
  const short = await writeClips([oneSecond], join(scratch, 'short'), sampleRate);
  const startUp = secondsToEnd(commandFor('time-peer', { name, files, clips: short, once: true }, scratch));
  return { ...outcome, title, startUp };
}

function installPeers(): void {
  if (Object.keys(peerPackage.dependencies).every((name) => existsSync(`bench/node_modules/${name}`))) return;
  console.error('Installing Basic Pitch and Essentia in bench/…');
  const command = 'npm install --no-package-lock --ignore-scripts --no-audit --no-fund';
  const { status } = spawnSync(command, { cwd: 'bench', shell: true, stdio: ['ignore', 'ignore', 'inherit'] });
  if (status !== 0) throw new Error('The peers could not be installed. With --no-peers, the presets are timed alone.');
}

/** Bundled as the package is, since code that a loader compiles on the fly runs at another speed. */
async function buildContestants(): Promise<void> {
  const entry = ['bench/speed/time-preset.ts', 'bench/speed/time-peer.ts'];
  await build({
    ...libraryBuild,
    config: false,
    entry,
    outDir: BUILT,
    dts: false,
    clean: true,
    fixedExtension: true,
  });
}

interface Options {
  readonly presets?: string[];
  readonly peers?: string[] | false;
  readonly against?: string;
  readonly turns: string;
}

async function benchmark(folder: string | undefined, options: Options): Promise<void> {
  const { presets = presetNames, against, turns } = options;
  const peers = options.peers === false ? [] : (options.peers ?? Object.keys(PEERS));
  const scratch = mkdtempSync(join(tmpdir(), 'pitchpatch-speed-'));
  try {
    const files = await findRecordings(folder, scratch);
    if (against !== undefined) return console.log(compareWith(against, presets, files, scratch, Number(turns)));
    if (peers.length > 0) installPeers();
    await buildContestants();
    const clips = await writeClips(files, join(scratch, 'own'));
    const setting = { scratch, files, clips, oneSecond: await writeDemo(join(scratch, 'second.wav'), 1) };
    const rows = presets.map((name) => timePreset(name, setting));
    for (const name of peers) rows.push(await timePeer(name, setting));
    const yardstick = rows.find(({ title }) => title === PEERS[YARDSTICK].title);
    const recordings = files.length === 1 ? '1 recording' : `${files.length} recordings`;
    console.log(
      `${recordings}; one thread of ${cpus()[0]?.model ?? 'an unknown processor'}; Node ${process.version}.\n`,
    );
    console.log(`${speedTable(rows, yardstick)}\n\n${profileTable(rows)}`);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

await new Command('npm run bench --')
  .argument('[folder]', 'recordings (default: Bach10 beside the project, or else the demo piece)')
  .addOption(new Option('-p, --presets <names...>', 'time only these presets').choices(presetNames))
  .addOption(new Option('--peers <names...>', 'time only these peers').choices(Object.keys(PEERS)))
  .option('--no-peers', 'time no other program')
  .option('--against <commit>', 'compare whole processes with those of that commit, on a four-minute MP3')
  .addOption(new Option('--turns <count>', 'how often each runs then').choices(['1', '3', '5', '9', '15']).default('5'))
  .action((folder: string | undefined, options: Options) => benchmark(folder, options).catch(reportError))
  .parseAsync();
