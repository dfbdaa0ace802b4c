// Writes the synthesiser's demo piece with its truth, and transcribes it with the built command.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { encodeWav } from '../formats/audio/wav-writer.ts';
import { encodeOutput } from '../formats/output/index.ts';
import { synthesise } from '../library/demo.ts';

const { audio, notes } = synthesise();
mkdirSync('demo-output', { recursive: true });
writeFileSync('demo-output/demo.wav', await encodeWav(audio));
writeFileSync('demo-output/demo.notes.txt', encodeOutput({ notes, frames: [] }, 'notes'));

for (const words of [
  ['run', 'demo-output/demo.wav'],
  ['run', 'demo-output/demo.wav', '-o', 'demo-output/result.mid'],
  ['score', 'demo-output/demo.notes.txt', 'demo-output/result.mid'],
]) {
  console.log(`\n$ pitchpatch ${words.join(' ')}`);
  execFileSync(process.execPath, ['dist/pitchpatch.js', ...words], { stdio: 'inherit' });
}
