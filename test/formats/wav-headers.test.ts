import { describe, expect, test } from 'vitest';
import { decodeAudio, NeedsDecoderError } from '../../formats/audio/index.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { chunk, decode, formatChunk, int16Bytes, largestDifference, riff, sweep } from '../support/audio-files.ts';

const expected = sweep(1, 8000);
const pcm = int16Bytes(expected);
const [format, data] = [formatChunk(), chunk('data', pcm)];
const id3 = Buffer.from('ID3\x04\0\0\0\0\0\x05hello', 'latin1');
const longSizes = Buffer.alloc(28);
longSizes.writeBigUInt64LE(BigInt(pcm.length), 8);
const bigEndian = { bigEndian: true };

test.for(
  Object.entries({
    plain: riff([format, data]),
    RIFX: riff([formatChunk(bigEndian), chunk('data', Buffer.from(pcm).swap16(), bigEndian)], 'RIFX'),
    RF64: riff(
      [chunk('ds64', longSizes), format, chunk('data', pcm, { size: 0xffffffff }), chunk('LIST', id3)],
      'RF64',
    ),
    'a chunk of odd size': riff([chunk('JUNK', Buffer.alloc(7)), format, data]),
    'a chunk of odd size with no padding': riff([chunk('JUNK', Buffer.alloc(7), { pad: false }), format, data]),
    'a large chunk first': riff([format, chunk('bext', Buffer.alloc(500_000)), data]),
    'a large chunk last': riff([format, data, chunk('iXML', Buffer.alloc(50_000, 'x'))]),
    'the format after the data': riff([data, format]),
    'ID3 in front': Buffer.concat([id3, riff([format, data])]),
    'ID3 behind': Buffer.concat([riff([format, data]), id3, Buffer.alloc(9000)]),
    'a size of 0': riff([format, chunk('data', pcm, { size: 0 })]),
    'a size of 2 GiB': riff([format, chunk('data', pcm, { size: 0x7ffff000 })]),
    'a size of 4 GiB': riff([format, chunk('data', pcm, { size: 0xffffffff })]),
  }),
)('%s', async ([, bytes]) => {
  const { samples, warnings } = await decode(bytes);
  expect([largestDifference(samples, expected), warnings]).toEqual([0, []]);
});

test('a header that was never brought up to date loses nothing', async () => {
  const { samples, warnings } = await decode(riff([format, chunk('data', pcm, { size: 2000 })]));
  expect(largestDifference(samples, expected)).toBe(0);
  expect(warnings).toEqual([expect.stringContaining('longer than its header says')]);
});

test('an RF64 file of more than 4 GiB has its whole length', async () => {
  const sizes = Buffer.alloc(28);
  sizes.writeBigUInt64LE(2n ** 33n, 8);
  const header = riff([chunk('ds64', sizes), format, chunk('data', Buffer.alloc(0), { size: 0xffffffff })], 'RF64');
  const read = async (offset: number, length: number) => header.subarray(offset, offset + length);
  expect((await decodeAudio({ size: header.length + 2 ** 33, read })).length).toBe(2 ** 32);
});

test.for([new Uint8Array(0), riff([format, chunk('data', Buffer.alloc(0)), chunk('LIST', id3)])])(
  'an empty file has no samples, and says so (%#)',
  async (bytes) => {
    const { samples, warnings } = await decode(bytes);
    expect([samples.length, warnings]).toEqual([0, [expect.stringContaining('is empty')]]);
  },
);

describe('refusals name the file and the cause', () => {
  test.for([
    [riff([formatChunk({ rate: 0 }), data]), 'sample rate of 0 Hz; it must be from 1000 to 768000 Hz'],
    [riff([formatChunk({ rate: 2 ** 31 }), data]), 'sample rate of 2147483648 Hz'],
    [riff([formatChunk({ channels: 0 }), data]), 'has 0 channels'],
    [riff([formatChunk({ channels: 257 }), data]), 'has 257 channels; it must have from 1 to 256'],
    [riff([formatChunk({ bits: 0 }), data]), 'damaged header'],
    [riff([format]), 'it has no data'],
    [riff([format, data]).subarray(0, 30), 'cut or damaged in its header'],
    [Buffer.from('MThd\0\0\0\x06'), 'is a MIDI file'],
    [Buffer.from('<html>Not found</html>'), 'is not audio'],
  ] as const)('%$: $1', async ([bytes, cause]) => {
    const error = await decodeAudio(bytes, { name: 'take 1' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^take 1 /);
    expect(error.message).toContain(cause);
  });

  test('a codec that is not built in is left to another decoder', async () => {
    const error = await decodeAudio(riff([formatChunk({ tag: 0x31 }), data])).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NeedsDecoderError);
    expect(error.content).toBe('a WAV file with codec 0x31');
  });
});
