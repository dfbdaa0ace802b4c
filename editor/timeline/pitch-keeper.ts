// Slower playback lowers the sound. Signalsmith Stretch, which is loaded on first use, raises it again.
import libraryUrl from 'signalsmith-stretch?url';

interface StretchNode extends AudioWorkletNode {
  schedule(change: { active: boolean; semitones?: number }): Promise<unknown>;
  latency(): Promise<number>;
}

type CreateStretch = ((context: AudioContext, options: AudioWorkletNodeOptions) => Promise<StretchNode>) & {
  moduleUrl?: string;
};

export interface PitchKeeper {
  readonly input: AudioNode;
  /** Seconds by which it delays the sound. */
  readonly latency: number;
}

let shared: { context: AudioContext; node: Promise<StretchNode> } | undefined;

async function createNode(context: AudioContext): Promise<StretchNode> {
  const url = new URL(libraryUrl, location.href).href;
  const { default: create } = (await import(/* @vite-ignore */ url)) as { default: CreateStretch };
  // Left alone it would load itself into the worklet from a blob, which the page's policy forbids.
  create.moduleUrl = url;
  const node = await create(context, { numberOfInputs: 1, numberOfOutputs: 1, outputChannelCount: [1] });
  node.connect(context.destination);
  return node;
}

export async function keepPitch(context: AudioContext, speed: number): Promise<PitchKeeper> {
  if (shared?.context !== context) shared = { context, node: createNode(context) };
  const node = await shared.node.catch((error: unknown) => {
    shared = undefined;
    throw error;
  });
  await node.schedule({ active: true, semitones: -12 * Math.log2(speed) });
  return { input: node, latency: await node.latency() };
}

/** So that it takes no time while nothing plays. */
export function restPitchKeeper(): void {
  shared?.node.then((node) => node.schedule({ active: false })).catch(() => {});
}
