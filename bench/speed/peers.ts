// The other programs, set up as their users would. They are installed in bench/ alone, so their types are given here.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const load = createRequire(resolve('bench/package.json'));

/** Transcribes mono samples, and tells how many notes or pitched frames it found. */
export type Transcriber = (samples: Float32Array) => Promise<number>;

export interface Peer {
  readonly title: string;
  readonly sampleRate: number;
  start(): Promise<Transcriber>;
}

interface Kernel {
  kernelFunc(call: { attrs: object }): unknown;
}

interface TensorFlow {
  env(): { set(flag: string, value: boolean): void };
  setBackend(name: string): Promise<boolean>;
  getKernel(name: string, backend: string): Kernel;
  engine(): { startScope(): void; endScope(): void };
  loadGraphModel(source: unknown): Promise<unknown>;
  io: { fromMemory(artifacts: object): unknown };
}

type Rows = number[][];

interface BasicPitchPackage {
  BasicPitch: new (model: Promise<unknown>) => {
    evaluateModel(audio: Float32Array, take: (frames: Rows, onsets: Rows) => void, progress: () => void): Promise<void>;
  };
  outputToNotesPoly(frames: Rows, onsets: Rows, onset: number, frame: number, minFrames: number): unknown[];
}

async function startTensorFlow(): Promise<TensorFlow> {
  const tf = load('@tensorflow/tfjs') as TensorFlow;
  load('@tensorflow/tfjs-backend-wasm');
  tf.env().set('WASM_HAS_MULTITHREAD_SUPPORT', false);
  if (!(await tf.setBackend('wasm'))) throw new Error('The WebAssembly back end of TensorFlow.js did not start');
  // This back end's Fill fails unless it is told a type, and Basic Pitch's padding tells it none.
  const fill = tf.getKernel('Fill', 'wasm');
  const untyped = fill.kernelFunc.bind(fill);
  fill.kernelFunc = (call) => untyped({ ...call, attrs: { ...call.attrs, dtype: 'float32' } });
  return tf;
}

function readModel(): object {
  const read = (name: string): Buffer => readFileSync(load.resolve(`@spotify/basic-pitch/model/${name}`));
  const model = JSON.parse(read('model.json').toString()) as { weightsManifest: { weights: unknown }[] };
  const weightData = new Uint8Array(read('group1-shard1of1.bin')).buffer;
  return { ...model, weightSpecs: model.weightsManifest[0].weights, weightData };
}

async function startBasicPitch(): Promise<Transcriber> {
  const tf = await startTensorFlow();
  const library = load('@spotify/basic-pitch') as BasicPitchPackage;
  const model = await tf.loadGraphModel(tf.io.fromMemory(readModel()));
  const basicPitch = new library.BasicPitch(Promise.resolve(model));
  return async (samples) => {
    const [frames, onsets]: [Rows, Rows] = [[], []];
    const take = (moreFrames: Rows, moreOnsets: Rows): void => {
      frames.push(...moreFrames);
      onsets.push(...moreOnsets);
    };
    // Basic Pitch frees no tensor, which would count against its memory from one recording to the next.
    tf.engine().startScope();
    await basicPitch.evaluateModel(samples, take, () => {});
    tf.engine().endScope();
    return library.outputToNotesPoly(frames, onsets, 0.5, 0.3, 11).length;
  };
}

interface Vector<Item> {
  size(): number;
  get(at: number): Item;
  delete(): void;
}

type Algorithm = 'MultiPitchKlapuri' | 'MultiPitchMelodia';

type Essentia = Record<Algorithm, (signal: Vector<number>) => { pitch: Vector<Vector<number>> }> & {
  arrayToVector(samples: Float32Array): Vector<number>;
};

function startEssentia(algorithm: Algorithm): Promise<Transcriber> {
  const Core = load('essentia.js/dist/essentia.js-core.umd.js') as new (wasm: unknown) => Essentia;
  const essentia = new Core(load('essentia.js/dist/essentia-wasm.umd.js'));
  return Promise.resolve((samples) => {
    const signal = essentia.arrayToVector(samples);
    const { pitch } = essentia[algorithm](signal);
    const frames = pitch.size();
    for (const vector of [signal, pitch]) vector.delete();
    return Promise.resolve(frames);
  });
}

export const YARDSTICK = 'basic-pitch';

export const PEERS: Readonly<Record<string, Peer>> = {
  [YARDSTICK]: { title: 'Basic Pitch (npm, WASM)', sampleRate: 22050, start: startBasicPitch },
  klapuri: { title: 'Essentia MultiPitchKlapuri', sampleRate: 44100, start: () => startEssentia('MultiPitchKlapuri') },
  melodia: { title: 'Essentia MultiPitchMelodia', sampleRate: 44100, start: () => startEssentia('MultiPitchMelodia') },
};
