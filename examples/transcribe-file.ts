import { writeFile } from 'node:fs/promises';
import { encodeOutput, loadPatch, noteName, openAudio, transcribe } from 'pitchpatch';

const result = await transcribe(await loadPatch('kraft-2015'), await openAudio(process.argv[2]));
for (const note of result.notes) console.log(note.onset.toFixed(2), noteName(note.midi));
await writeFile('song.mid', encodeOutput(result, 'mid'));
