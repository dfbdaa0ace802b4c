import { expect, test } from 'vitest';
import { createLiveRun, createRun, decodeAudio, InputError, openAudio, preset, transcribe } from '../../cli/library.ts';
import { recording } from '../support/corpus.ts';

const patch = preset('peak-threshold');
const wav = recording(69, 0.5);
const padded = Uint8Array.from([1, 2, 3, ...wav]);
const FORMS = Object.entries({
  Buffer: wav,
  'part of an array': padded.subarray(3),
  ArrayBuffer: padded.buffer.slice(3),
  DataView: new DataView(padded.buffer, 3),
  Blob: new Blob([wav]),
});

test.for(FORMS)('bytes as %s are decoded where they are offered as audio', async ([, bytes]) => {
  for (const audio of [bytes, await openAudio(bytes), await decodeAudio(bytes)])
    expect((await transcribe(patch, audio)).notes.map(({ midi }) => midi)).toContain(69);
});

test.for(FORMS)('bytes as %s are refused as samples', async ([, samples]) => {
  const refusal = /bytes, not samples.*decodeAudio/;
  await expect(transcribe(patch, { samples, sampleRate: 8000 })).rejects.toThrow(refusal);
  expect(() => createRun(patch, samples)).toThrow(refusal);
  const live = await createLiveRun(patch, { sampleRate: 8000 });
  expect(() => live.push(samples)).toThrow(refusal);
});

test.for([undefined, 7, {}, new Float32Array(9)])(
  'what is neither a file nor bytes is named as such (%$)',
  async (input) => {
    for (const open of [openAudio, decodeAudio]) await expect(open(input)).rejects.toThrow(InputError);
  },
);
