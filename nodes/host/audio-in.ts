import { defineNode, port, type Packet } from '../../graph-runtime/declare/index.ts';
import type { AudioSource } from '../../music/notes.ts';
import { audio } from '../ports.ts';

/** For checking a patch when there is no audio yet. */
const ASSUMED_RATE = 44100;

/** Bounds what one packet can set off downstream, however large the chunks of the source are. */
const LONGEST_CHUNK = 16384;

async function* packetsOf(source: AudioSource): AsyncGenerator<Packet<Float32Array>> {
  let index = 0;
  for await (const chunk of source.open()) {
    for (let from = 0; from < chunk.length; from += LONGEST_CHUNK) {
      yield { index: index + from, data: chunk.subarray(from, from + LONGEST_CHUNK) };
    }
    index += chunk.length;
  }
}

export default defineNode({
  type: 'audio-in',
  family: 'host',
  purpose: 'Gives the audio that the host chose: a file, a microphone or a program’s samples.',
  unique: true,
  inputs: {},
  outputs: { audio: port(audio, 'Mono, at the input’s own sample rate.') },
  params: {},
  formats: ({ bindings }) => ({
    audio: { sampleRate: (bindings.audio as AudioSource | undefined)?.sampleRate ?? ASSUMED_RATE, hop: 1 },
  }),
  source: ({ bindings }) => ({ audio: () => (bindings.audio ? packetsOf(bindings.audio as AudioSource) : []) }),
});
