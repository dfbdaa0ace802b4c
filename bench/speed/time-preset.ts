// The process that times one preset, through the public library.
import { openAudio, preset, transcribe, type RunOptions } from '../../cli/library.ts';
import { addProfiles, peakMegabytes, profileRun, type Profile } from '../../cli/profile-report.ts';
import { cpuSecondsOf, median, samplesOf, serve, type Clip } from './task.ts';

const PASSES = 3;

await serve(async ({ name, clips, files }) => {
  const patch = preset(name);
  const secondsTimed = clips.reduce((sum, { seconds }) => sum + seconds, 0);
  const run = async (clip: Clip, samples: Float32Array, options?: RunOptions): Promise<Clip> => {
    await transcribe(patch, { samples, sampleRate: clip.sampleRate }, options);
    return clip;
  };
  const speedOfPass = async (): Promise<number> => {
    let cpuSeconds = 0;
    for (const clip of clips) {
      const samples = samplesOf(clip);
      cpuSeconds += await cpuSecondsOf(() => run(clip, samples));
    }
    return secondsTimed / cpuSeconds;
  };
  const profileOfPass = async (): Promise<Profile> => {
    const profiles: Profile[] = [];
    for (const clip of clips) {
      const samples = samplesOf(clip);
      profiles.push((await profileRun((onProfile) => run(clip, samples, { onProfile }))).profile);
    }
    return addProfiles(profiles);
  };

  const coldSeconds = await cpuSecondsOf(async () => {
    for (const file of files) await transcribe(patch, await openAudio(file));
  });
  const megabytes = peakMegabytes();
  const speeds: number[] = [];
  for (let pass = 0; pass < PASSES; pass++) speeds.push(await speedOfPass());
  // The first profiled pass only lets V8 compile the profiler's calls.
  await profileOfPass();
  const profile = await profileOfPass();
  return { speed: median(speeds), secondsTimed, megabytes, coldSpeed: secondsTimed / coldSeconds, profile };
});
