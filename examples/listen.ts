import { createLiveRun, noteName, preset, synthesise } from 'pitchpatch';

const { audio } = synthesise({ score: '0.2 1 C4 E4 G4' });
const run = await createLiveRun(preset('live'), { sampleRate: audio.sampleRate });
run.events().subscribe(({ type, midi, decidedAt }) => console.log(decidedAt.toFixed(3), type, noteName(midi)));
for await (const samples of audio.open()) run.push(samples);
run.end();
