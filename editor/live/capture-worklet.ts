// Runs on the audio thread, and only hands the input on. It imports no code, so it is built as one file.
import type { CAPTURE_PROCESSOR, Captured } from './protocol.ts';

declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

class Capture extends AudioWorkletProcessor {
  #worker?: MessagePort;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<MessagePort>) => (this.#worker = data);
  }

  process([input]: Float32Array[][], [[silence]]: Float32Array[][]): boolean {
    // A muted device gives no channel. Time must go on, or its last notes would never end.
    const samples = (input[0] ?? silence).slice();
    this.#worker?.postMessage({ samples, sentAt: Date.now() } satisfies Captured, [samples.buffer]);
    return true;
  }
}

registerProcessor('pitchpatch-capture' satisfies typeof CAPTURE_PROCESSOR, Capture);
