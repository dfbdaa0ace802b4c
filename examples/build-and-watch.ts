import { buildPatch, builtInNodes as nodes, createRun, type SpectralPeak } from 'pitchpatch';

const patch = buildPatch((add) => {
  const input = add('input', nodes['audio-in'], {});
  const frames = add('frames', nodes.frame, { audio: input.audio }, { size: 2048, hop: 512 });
  const windowed = add('window', nodes.window, { frames: frames.frames });
  const spectrum = add('spectrum', nodes.spectrum, { frames: windowed.frames });
  add('peaks', nodes['spectral-peaks'], { spectrum: spectrum.spectrum }, { maxPeaks: 1 });
});

const samples = Float32Array.from({ length: 8000 }, (_, at) => Math.sin((2 * Math.PI * 440 * at) / 8000));
const run = createRun(patch, { samples, sampleRate: 8000 });
run.port<SpectralPeak[]>('peaks.peaks').subscribe(({ time, data }) => console.log(time, Math.round(data[0].hz)));
await run.start();
