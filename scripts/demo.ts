// Writes the synthesiser's demo piece and a small data set, each with its truth, and transcribes the piece with the built
// command. The manual's first steps use these files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { seededRandom } from '../dsp/random.ts';
import { encodeWav } from '../formats/audio/wav-writer.ts';
import { encodeOutput } from '../formats/output/index.ts';
import { synthesise, type SynthesiserSettings } from '../library/demo.ts';
import { noteName } from '../music/pitch-scale.ts';

const TIMBRES: Readonly<Record<string, Partial<SynthesiserSettings>>> = {
  bright: { harmonics: 24, rolloff: 0.8 },
  buzzing: { harmonics: 32, rolloff: 0.6 },
  dull: { harmonics: 5, rolloff: 1.8 },
  flat: { tuning: 434 },
  noisy: { noise: 0.05 },
  organ: { decay: 0, rolloff: 1 },
  plucked: { decay: 24 },
  sharp: { tuning: 446 },
};
/** Semitones above the bass. */
const CHORDS = [
  [0, 7, 16],
  [0, 7, 15],
  [0, 8, 15, 20],
  [0, 10, 16, 19],
  [0, 9, 17],
];

function chordsOf(seed: number): string {
  const random = seededRandom(seed);
  return Array.from({ length: 6 }, (_, at) => {
    const bass = 43 + Math.floor(17 * random());
    const names = CHORDS[Math.floor(CHORDS.length * random())].map((step) => noteName(bass + step));
    return `${(0.2 + 0.7 * at).toFixed(1)} 0.55 ${names.join(' ')}`;
  }).join('; ');
}

async function writePiece(stem: string, settings?: Partial<SynthesiserSettings>): Promise<void> {
  const { audio, notes } = synthesise(settings);
  writeFileSync(`${stem}.wav`, await encodeWav(audio));
  writeFileSync(`${stem}.notes.txt`, encodeOutput({ notes, frames: [] }, 'notes'));
}

mkdirSync('demo-output/pieces', { recursive: true });
await writePiece('demo-output/demo');
for (const [at, [name, timbre]] of Object.entries(TIMBRES).entries())
  await writePiece(`demo-output/pieces/${name}`, { ...timbre, score: chordsOf(at + 1) });

for (const words of [
  ['run', 'demo-output/demo.wav'],
  ['run', 'demo-output/demo.wav', '-o', 'demo-output/result.mid'],
  ['score', 'demo-output/demo.notes.txt', 'demo-output/result.mid'],
]) {
  console.log(`\n$ pitchpatch ${words.join(' ')}`);
  execFileSync(process.execPath, ['dist/pitchpatch.js', ...words], { stdio: 'inherit' });
}
