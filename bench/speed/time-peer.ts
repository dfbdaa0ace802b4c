// The process that times one of the other programs.
import { PEERS, YARDSTICK } from './peers.ts';
import { cpuSecondsOf, samplesOf, serve } from './task.ts';

const WARM_UP_SECONDS = [2, 4];
/** Essentia starts no further recording after this much CPU time, so that the benchmark ends in minutes. */
const PATIENCE_SECONDS = 30;

await serve(async ({ name, clips, once }) => {
  const transcribe = await PEERS[name].start();
  if (once) return void (await transcribe(samplesOf(clips[0])));
  for (const seconds of WARM_UP_SECONDS) await transcribe(samplesOf(clips[0]).slice(0, seconds * clips[0].sampleRate));
  let secondsTimed = 0;
  let cpuSeconds = 0;
  for (const clip of clips) {
    const samples = samplesOf(clip);
    cpuSeconds += await cpuSecondsOf(() => transcribe(samples));
    secondsTimed += clip.seconds;
    if (name !== YARDSTICK && cpuSeconds > PATIENCE_SECONDS) break;
  }
  return { speed: secondsTimed / cpuSeconds, secondsTimed, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 };
});
