// Valid MP3 streams of random content. They reach what encoders seldom write: every code, mixed blocks, intensity stereo.
import { seededRandom } from '../../dsp/random.ts';

const RATES = [44100, 48000, 32000, 22050, 24000, 16000, 11025, 12000, 8000];
const CODES = Array.from({ length: 32 }, (_, code) => code).filter((code) => code !== 4 && code !== 14);
/** Normal, start, short, short, stop. */
const BLOCK_TYPES = [0, 1, 2, 2, 3];
export const STEREO = { mono: 0b1100, separate: 0, 'mid and side': 0b0110, intensity: 0b0101, both: 0b0111 };

export function randomMp3(seed: number, rate: number, stereo: keyof typeof STEREO, mixed: boolean): Buffer {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const [version, rateBits] = [[3, 2, 0][Math.floor(RATES.indexOf(rate) / 3)], RATES.indexOf(rate) % 3];
  const [isMpeg1, channels] = [version === 3, stereo === 'mono' ? 1 : 2];
  // In MPEG 2 a position of all ones means none, which ffmpeg ignores. So these have two or three bits, never all set.
  const avoidsHighest = !isMpeg1 && (STEREO[stereo] & 1) === 1;
  const granules = isMpeg1 ? 2 : 1;
  const size = Math.floor((isMpeg1 ? 144 * 320_000 : 72 * 160_000) / rate);
  const frames = Array.from({ length: 60 }, (_, frame) => {
    let bits = '';
    const put = (value: number, count: number) => (bits += value.toString(2).padStart(count, '0'));
    const putRandom = (count: number) => put(below(2 ** count), count);
    const types = [0, 1].map((granule) => BLOCK_TYPES[(granules * frame + granule) % BLOCK_TYPES.length]);
    const hasChecksum = frame % 2 === 1;
    put(0xffe2 | (version << 3) | Number(!hasChecksum), 16);
    put(0xe000 | (rateBits << 10) | (STEREO[stereo] << 4), 16);
    if (hasChecksum) put(0, 16);
    put(frame === 0 ? 0 : below(10), isMpeg1 ? 9 : 8);
    put(0, isMpeg1 ? 7 - 2 * channels : channels);
    if (isMpeg1) put(types.includes(2) ? 0 : below(16 ** channels), 4 * channels);
    const room = Math.min(4095, Math.floor((8 * (size - 50)) / granules / channels));
    for (const type of types.slice(0, granules)) {
      for (let channel = 0; channel < channels; channel++) {
        // Positions count only above the last sound of the right channel.
        const length = channel === 1 && STEREO[stereo] & 1 ? 200 + below(60) : room - below(100);
        put(length, 12);
        put(below((length - 190) / 24), 9);
        put(135 + below(10), 8);
        if (channel === 1 && avoidsHighest) put(2 * [128, 239, 255][below(3)] + below(2), 9);
        else putRandom(isMpeg1 ? 4 : 9);
        put(Number(type > 0), 1);
        if (type > 0) put(2 * type + Number(mixed), 3);
        for (let region = type > 0 ? 1 : 0; region < 3; region++) put(CODES[below(CODES.length)], 5);
        if (type > 0) putRandom(9);
        else put(8 * below(14) + below(8), 7);
        putRandom(isMpeg1 ? 3 : 2);
      }
    }
    while (bits.length < 8 * size) put(below(256) & (avoidsHighest ? 0x55 : 0xff), 8);
    return Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  });
  return Buffer.concat(frames);
}
