// Formats that are not built in, read through ffmpeg. It runs again for each pass, so nothing is stored.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pcmCodec } from '../formats/audio/pcm.ts';
import {
  type Block,
  type Fault,
  lengthOf,
  type Recording,
  sliceBlock,
  Unreadable,
} from '../formats/audio/recording.ts';
import { isMpegStream, noteLogLine, type Survey, type Timing, timingOf } from './ffmpeg-timing.ts';

/** Only containers that hold their own audio. A playlist would make ffmpeg open other files or addresses. */
const CONTAINERS =
  'mov,matroska,avi,asf,flv,mpeg,mpegts,mxf,rm,ogg,wav,w64,aiff,caf,au,voc,aac,ac3,eac3,dts,mp3,flac,amr,ape,wv,tta,' +
  'mpc,mpc8,dsf,nistsphere';
/** An MPEG stream names a track only where it starts, and ffmpeg looks at just the first five seconds. */
const SEARCH_FAR = ['-analyzeduration', '3600M', '-probesize', '500M'];
const STATUS_AFTER_SIGNAL = 255;
const SILENCE_SAMPLES = 1 << 15;
export const STOPPED = 'was not read to its end, because ffmpeg was stopped';

interface Ending {
  /** False if ffmpeg could not be started. */
  readonly started: boolean;
  readonly succeeded: boolean;
  readonly bySignal?: boolean;
}

interface Ffmpeg {
  readonly output: Readable;
  readonly ended: Promise<Ending>;
  stop(): void;
}

function start(
  path: string,
  inputArguments: readonly string[],
  outputArguments: readonly string[],
  onLog: (level: string, text: string) => void,
): Ffmpeg {
  const child = spawn(
    'ffmpeg',
    [
      ...['-nostdin', '-hide_banner', '-nostats', '-loglevel', 'level+info', ...inputArguments],
      // With the prefix, no name can be taken for an option or a protocol.
      ...['-protocol_whitelist', 'file', '-format_whitelist', CONTAINERS, '-i', `file:${resolve(path)}`],
      ...['-map', '0:a:0', '-map_metadata', '-1', ...outputArguments, 'pipe:1'],
    ],
    // In a group of its own, it misses the Ctrl+C that tells a worker to finish. It ends when its pipe closes.
    { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true, detached: true },
  );
  createInterface({ input: child.stderr }).on('line', (line) => {
    const match = /^(?:\[[^\]]* @ [^\]]*\] )*\[(\w+)\] (.*)/.exec(line);
    if (match) onLog(match[1], match[2]);
  });
  const ended = new Promise<Ending>((settle) => {
    child.on('error', () => settle({ started: false, succeeded: false }));
    child.on('close', (status) =>
      settle({ started: true, succeeded: status === 0, bySignal: status === null || status === STATUS_AFTER_SIGNAL }),
    );
  });
  return { output: child.stdout, ended, stop: () => child.kill('SIGKILL') };
}

const isError = (level: string): boolean => level === 'error' || level === 'fatal';

interface Probe {
  readonly survey: Survey;
  readonly shape?: Pick<Recording, 'sampleRate' | 'channels'>;
  readonly complaint?: string;
}

async function probe(path: string, inputArguments: readonly string[]): Promise<Probe | undefined> {
  const survey: Survey = {};
  let complaint: string | undefined;
  // An AU header is the shortest way to have ffmpeg state the rate and the channels.
  const output = ['-af', 'ashowinfo', '-frames:a', '1', '-f', 'au', '-c:a', 'pcm_s16be'];
  const ffmpeg = start(path, ['-copyts', ...inputArguments], output, (level, text) => {
    noteLogLine(survey, text);
    if (isError(level)) complaint ??= text.replace(`file:${resolve(path)}: `, '').replace(/\.$/, '');
  });
  const header = Buffer.concat((await ffmpeg.output.toArray()) as Buffer[]);
  const { started, bySignal } = await ffmpeg.ended;
  if (!started) return undefined;
  if (bySignal) throw new Unreadable(STOPPED);
  if (header.length < 24) return { survey, complaint };
  return { survey, shape: { sampleRate: header.readUInt32BE(16), channels: header.readUInt32BE(20) } };
}

/** Undefined if ffmpeg is not installed. */
export async function openWithFfmpeg(path: string): Promise<Recording | undefined> {
  const first = await probe(path, []);
  const search = first && !first.shape && isMpegStream(first.survey) ? SEARCH_FAR : [];
  const found = search.length > 0 ? await probe(path, search) : first;
  if (!found) return undefined;
  const { survey, shape, complaint } = found;
  if (!shape) {
    if (complaint?.includes('matches no streams')) throw new Unreadable('has no audio track');
    throw new Unreadable(`cannot be read by ffmpeg, which says: ${complaint ?? 'nothing'}`);
  }
  const timing = timingOf(survey, shape.sampleRate);
  const inputArguments = [...search, ...timing.inputArguments];
  const length = survey.seconds === undefined ? undefined : Math.round(survey.seconds * shape.sampleRate);
  return { ...shape, length, read: () => read(path, shape.channels, { ...timing, inputArguments }) };
}

async function* read(path: string, channels: number, timing: Timing): AsyncGenerator<Block | Fault> {
  const { inputArguments, filter, lead } = timing;
  for (let left = lead; left > 0; left -= SILENCE_SAMPLES)
    yield Array.from({ length: channels }, () => new Float32Array(Math.min(left, SILENCE_SAMPLES)));
  let unwanted = Math.max(0, -lead);
  const codec = pcmCodec({ kind: 'float', sampleBytes: 4, littleEndian: true, channels });
  let complained = false;
  const ffmpeg = start(
    path,
    inputArguments,
    ['-af', filter, '-f', 'f32le'],
    (level) => (complained ||= isError(level)),
  );
  // ffmpeg works a little ahead of us, so its complaints tell the place only roughly.
  const damage: Fault = { fault: 'other', what: 'is cut or damaged near' };
  try {
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of ffmpeg.output as AsyncIterable<Buffer>) {
      const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      rest = bytes.subarray(bytes.length - (bytes.length % codec.unitBytes));
      const block = codec.decode(bytes);
      yield sliceBlock(block, unwanted);
      unwanted = Math.max(0, unwanted - lengthOf(block));
      if (complained) yield damage;
    }
    const { succeeded, bySignal } = await ffmpeg.ended;
    if (bySignal || (!succeeded && !complained)) throw new Unreadable(STOPPED);
    if (complained) yield damage;
  } finally {
    ffmpeg.stop();
  }
}
