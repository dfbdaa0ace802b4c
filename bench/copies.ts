// How well each preset's frames for a copy of a recording agree with its frames for the original. Needs ffmpeg.
//   npx tsx bench/copies.ts RECORDING… [-p PRESET]…
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { openAudio } from '../cli/audio-file.ts';
import { preset, presetNames } from '../library/presets.ts';
import { transcribe } from '../library/run.ts';
import { scoreFrames } from '../music/measures/frames.ts';
import type { PitchFrame } from '../music/notes.ts';

const FLOOR = 95;

/** Each copy's name, and the ending and ffmpeg options that make it. */
const COPIES = {
  'MP3 128k': 'mp3 -b:a 128k',
  'MP3 64k': 'mp3 -b:a 64k',
  'Vorbis q5': 'ogg -q:a 5',
  'Opus 96k': 'opus -b:a 96k',
  'AAC 128k': 'm4a -b:a 128k',
  '22.05 kHz': 'wav -ar 22050',
  '96 kHz': 'wav -ar 96000',
  '-40 dB, 16 bits': 'wav -af volume=-40dB',
};

const { values, positionals: recordings } = parseArgs({
  options: { patch: { type: 'string', short: 'p', multiple: true } },
  allowPositionals: true,
});
if (recordings.length === 0) throw new Error('Name at least one recording');

const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-copies-'));
try {
  const copiesOf = recordings.map((recording, index) =>
    Object.values(COPIES).map((recipe, kind) => {
      const [ending, ...options] = recipe.split(' ');
      const path = join(folder, `${index}-${kind}.${ending}`);
      execFileSync('ffmpeg', ['-v', 'error', '-i', `file:${resolve(recording)}`, ...options, path]);
      return path;
    }),
  );
  console.log(`Frame F against the original, in percent: the mean, and the worst recording. The floor is ${FLOOR}.\n`);
  console.log(`| Preset | ${Object.keys(COPIES).join(' | ')} |\n|---${'|---'.repeat(copiesOf[0].length)}|`);
  for (const name of values.patch ?? presetNames) {
    const framesOf = async (path: string): Promise<readonly PitchFrame[]> =>
      (await transcribe(preset(name), await openAudio(path))).frames;
    const scores = copiesOf[0].map((): number[] => []);
    for (const [index, recording] of recordings.entries()) {
      const original = await framesOf(recording);
      for (const [kind, path] of copiesOf[index].entries()) {
        scores[kind].push(100 * scoreFrames(original, await framesOf(path))['F-measure']);
      }
    }
    const cells = scores.map((list) => {
      const mean = list.reduce((sum, score) => sum + score) / list.length;
      return `${mean.toFixed(1)} (${Math.min(...list).toFixed(1)})`;
    });
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
