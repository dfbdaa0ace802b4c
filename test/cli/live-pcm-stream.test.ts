import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { openPcmStream } from '../../cli/commands/live/pcm-stream.ts';
import { chunk, floatWav, formatChunk, sweep } from '../support/audio-files.ts';
import { join } from '../support/live.ts';
import { needProgram } from '../support/needs.ts';

const samples = sweep(0.05, 8000);
const shorts = Buffer.from(Int16Array.from(samples, (sample) => sample * 32768).buffer);
const wav = (...chunks: Uint8Array[]) => Buffer.concat([Buffer.from('RIFF\xff\xff\xff\xffWAVE', 'latin1'), ...chunks]);

async function read(bytes: Uint8Array, flags = {}, step = 4096) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  }
  const { sampleRate, chunks } = await openPcmStream(pieces(), flags);
  const parts = [];
  for await (const part of chunks) parts.push(part);
  return { sampleRate, samples: join(...parts) };
}

test.each([
  ['raw, with a stray last byte', Buffer.concat([shorts, Buffer.of(1)]), { rate: 8000 }],
  ['raw floats', new Uint8Array(samples.buffer), { rate: 8000, encoding: 'f32le' }],
  ['WAV', wav(formatChunk(), chunk('data', shorts))],
  [
    'WAV between tags',
    wav(chunk('JUNK', Buffer.alloc(27)), formatChunk(), chunk('data', shorts), chunk('LIST', Buffer.alloc(90, 65))),
  ],
  ['WAV of size 0', wav(formatChunk(), chunk('data', shorts, { size: 0 }))],
  ['WAV of unknown size', wav(formatChunk(), chunk('data', shorts, { size: 0xffffffff }))],
  ['WAV that outgrows its header', wav(formatChunk(), chunk('data', shorts, { size: 100 }))],
  ['the mean of two channels', floatWav([samples.map((sample) => 2 * sample), samples.map(() => 0)], 8000)],
  ['one of two channels', floatWav([samples.map(() => 0), samples], 8000), { channel: 2 }],
])('%s is read alike, wherever the pipe cuts it', async (_, bytes, flags = {}) => {
  for (const step of [1, 3, 45, 4096]) expect(await read(bytes, flags, step)).toEqual({ sampleRate: 8000, samples });
});

test.for([
  ['ffmpeg', '-v error -f s16le -ar 8000 -i - -c:a pcm_s24le -f wav -'],
  ['sox', '-q -V0 -t s16 -r 8000 -c 1 - -b 32 -c 2 -t wav -'],
])('what %s writes to a pipe is read', async ([program, words], context) => {
  const bytes = execFileSync(needProgram(context, program), words.split(' '), { input: shorts });
  expect(await read(bytes)).toEqual({ sampleRate: 8000, samples });
});

test.each([
  [wav(formatChunk()).subarray(0, 30), {}, /cut or damaged in its header/],
  [wav(chunk('data', shorts)), {}, /cut or damaged in its header/],
  [wav(formatChunk({ rate: 0 }), chunk('data', shorts)), {}, /sample rate of 0 Hz/],
  [wav(formatChunk({ tag: 0x11, bits: 4 }), chunk('data', shorts)), {}, /compressed WAV.*ffmpeg/],
  [wav(chunk('JUNK', shorts, { size: 2 ** 30 })), {}, /damaged header/],
  [shorts, { channel: 2 }, /one channel, so no channel 2/],
])('unfit input is explained (case %#)', async (bytes, flags, message) => {
  await expect(read(bytes, flags)).rejects.toThrow(message);
});
