// Formats that are not built in, read through ffmpeg. It runs again for each pass, so nothing is stored.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pcmCodec } from '../formats/audio/pcm.ts';
import { type Block, type Fault, type Recording, Unreadable } from '../formats/audio/recording.ts';

/** Only containers that hold their own audio. A playlist would make ffmpeg open other files or addresses. */
const CONTAINERS =
  'mov,matroska,avi,asf,flv,mpeg,mpegts,mxf,rm,ogg,wav,w64,aiff,caf,au,voc,aac,ac3,eac3,dts,mp3,flac,amr,ape,wv,tta,' +
  'mpc,mpc8,dsf,nistsphere';

interface Ending {
  /** False if ffmpeg could not be started. */
  readonly started: boolean;
  readonly succeeded: boolean;
}

interface Ffmpeg {
  readonly output: Readable;
  readonly ended: Promise<Ending>;
  stop(): void;
}

function start(path: string, outputArguments: readonly string[], onLog: (level: string, text: string) => void): Ffmpeg {
  const child = spawn(
    'ffmpeg',
    [
      ...['-nostdin', '-hide_banner', '-nostats', '-loglevel', 'level+info'],
      // With the prefix, no name can be taken for an option or a protocol.
      ...['-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS, '-i', `file:${resolve(path)}`],
      ...['-map', '0:a:0', '-map_metadata', '-1', ...outputArguments, 'pipe:1'],
    ],
    { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true },
  );
  createInterface({ input: child.stderr }).on('line', (line) => {
    const match = /^(?:\[[^\]]* @ [^\]]*\] )*\[(\w+)\] (.*)/.exec(line);
    if (match) onLog(match[1], match[2]);
  });
  const ended = new Promise<Ending>((settle) => {
    child.on('error', () => settle({ started: false, succeeded: false }));
    child.on('close', (status) => settle({ started: true, succeeded: status === 0 }));
  });
  return { output: child.stdout, ended, stop: () => child.kill('SIGKILL') };
}

const isError = (level: string): boolean => level === 'error' || level === 'fatal';

/** Undefined if ffmpeg is not installed. */
export async function openWithFfmpeg(path: string): Promise<Recording | undefined> {
  let seconds: number | undefined;
  let complaint: string | undefined;
  let isVideo = false;
  // An AU header is the shortest way to have ffmpeg state the rate and the channels.
  const probe = start(path, ['-t', '0.01', '-f', 'au', '-c:a', 'pcm_s16be'], (level, text) => {
    const duration = /^ {2}Duration: (\d+):(\d+):([\d.]+)/.exec(text);
    if (duration) seconds = duration.slice(1).reduce((total, part) => 60 * total + Number(part), 0);
    isVideo ||= /^ +Stream #0:.*: Video: (?!.*attached pic)/.test(text);
    if (isError(level)) complaint ??= text.replace(`file:${resolve(path)}: `, '').replace(/\.$/, '');
  });
  const header = Buffer.concat((await probe.output.toArray()) as Buffer[]);
  if (!(await probe.ended).started) return undefined;
  if (header.length < 24) {
    if (complaint?.includes('matches no streams')) throw new Unreadable('has no audio track');
    throw new Unreadable(`cannot be read by ffmpeg, which says: ${complaint ?? 'nothing'}`);
  }
  const [sampleRate, channels] = [header.readUInt32BE(16), header.readUInt32BE(20)];
  const length = seconds === undefined ? undefined : Math.round(seconds * sampleRate);
  return { sampleRate, channels, length, read: () => read(path, channels, isVideo) };
}

async function* read(path: string, channels: number, isVideo: boolean): AsyncGenerator<Block | Fault> {
  const codec = pcmCodec({ kind: 'float', sampleBytes: 4, littleEndian: true, channels });
  let complained = false;
  // The filter fills lost packets, and a video's silent lead, with silence, so that notes keep their times.
  const filter = `aresample=async=1:min_hard_comp=0.02${isVideo ? ':first_pts=0' : ''}`;
  const ffmpeg = start(path, ['-af', filter, '-f', 'f32le'], (level) => (complained ||= isError(level)));
  // ffmpeg works a little ahead of us, so its complaints tell the place only roughly.
  const damage: Fault = { fault: 'other', what: 'is cut or damaged near' };
  try {
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of ffmpeg.output as AsyncIterable<Buffer>) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      rest = bytes.subarray(bytes.length - (bytes.length % codec.unitBytes));
      yield codec.decode(bytes);
      if (complained) yield damage;
    }
    const { succeeded } = await ffmpeg.ended;
    if (!succeeded && !complained) throw new Unreadable('was not read to its end, because ffmpeg was stopped');
    if (complained) yield damage;
  } finally {
    ffmpeg.stop();
  }
}
