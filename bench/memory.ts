// Peak memory and time of `pitchpatch run` on 6 and on 60 minutes of audio, with all five outputs. Build first.
//   npx tsx bench/memory.ts [PRESET…]
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FORMAT_NAMES } from '../formats/output/formats.ts';
import { synthesise } from '../library/demo.ts';
import { presetNames } from '../library/presets.ts';
import { type Usage, usageOf } from './speed/usage.ts';

const PROGRAM = fileURLToPath(new URL('../dist/pitchpatch.js', import.meta.url));
const RATE = 44100;
const [SHORT_MINUTES, LONG_MINUTES] = [6, 60];
/** Ten times the audio should take ten times as long; the rest allows for noise. */
const CEILINGS = { memoryRatio: 1.3, megabytes: 300, timeRatio: 12 };

interface Cost extends Usage {
  readonly notes: number;
}

/** The demo piece as 16-bit stereo. */
async function demoBytes(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const samples of synthesise({}, RATE).audio.open()) {
    const chunk = Buffer.alloc(4 * samples.length);
    for (let index = 0; index < 2 * samples.length; index++) {
      chunk.writeInt16LE(Math.round(32767 * Math.max(-1, Math.min(1, samples[index >> 1]))), 2 * index);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function writeRecording(path: string, piece: Buffer, minutes: number): void {
  const size = 4 * RATE * 60 * minutes;
  const header = Buffer.from('RIFF....WAVEfmt \x10\0\0\0\x01\0\x02\0........\x04\0\x10\0data....', 'latin1');
  header.writeUInt32LE(36 + size, 4);
  header.writeUInt32LE(RATE, 24);
  header.writeUInt32LE(4 * RATE, 28);
  header.writeUInt32LE(size, 40);
  writeFileSync(path, header);
  for (let written = 0; written < size; written += piece.length)
    appendFileSync(path, piece.subarray(0, size - written));
}

function measure(name: string, folder: string, minutes: number): Cost {
  const run = ['run', join(folder, `${minutes}.wav`), '-p', name, '--out-dir', folder, '-f', FORMAT_NAMES.join()];
  return {
    ...usageOf([PROGRAM, ...run]),
    notes: readFileSync(join(folder, `${minutes}.notes.txt`), 'utf8').split('\n').length - 1,
  };
}

if (!existsSync(PROGRAM)) throw new Error('Run `npm run build` first: the built program is the one that is measured');
const names = process.argv.length > 2 ? process.argv.slice(2) : presetNames;
const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-memory-'));
try {
  const piece = await demoBytes();
  for (const minutes of [SHORT_MINUTES, LONG_MINUTES]) writeRecording(join(folder, `${minutes}.wav`), piece, minutes);
  console.log(
    '| Preset | MB, 6 min | MB, 60 min | Ratio | CPU s, 6 min | CPU s, 60 min | Ratio | Notes, 60 min | Holds |',
  );
  console.log(`${'|---'.repeat(9)}|`);
  for (const name of names) {
    const [short, long] = [SHORT_MINUTES, LONG_MINUTES].map((minutes) => measure(name, folder, minutes));
    const memoryRatio = long.megabytes / short.megabytes;
    const timeRatio = long.cpuSeconds / short.cpuSeconds;
    const holds =
      memoryRatio <= CEILINGS.memoryRatio && long.megabytes < CEILINGS.megabytes && timeRatio <= CEILINGS.timeRatio;
    const memory = [short.megabytes.toFixed(0), long.megabytes.toFixed(0), memoryRatio.toFixed(2)];
    const time = [short.cpuSeconds, long.cpuSeconds, timeRatio].map((figure) => figure.toFixed(1));
    console.log(`| ${[name, ...memory, ...time, long.notes, holds ? 'yes' : 'NO'].join(' | ')} |`);
    if (!holds) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
