// Where a track's first sample belongs in time, from what ffmpeg logs about its file.

export interface Survey {
  /** ffmpeg's names, such as `mpegts` and `wmav2`. */
  container?: string;
  codec?: string;
  isVideo?: boolean;
  isByMicrosoft?: boolean;
  seconds?: number;
  /** On the file's own clock: the second at which its earliest track starts, and the sample at which the sound does. */
  start?: number;
  soundStart?: number;
}

export function noteLogLine(survey: Survey, text: string): void {
  const duration = /^ {2}Duration: (\d+):(\d+):([\d.]+)/.exec(text);
  if (duration) survey.seconds = duration.slice(1).reduce((total, part) => 60 * total + Number(part), 0);
  const numberIn = (pattern: RegExp): number | undefined => {
    const digits = pattern.exec(text)?.[1];
    return digits === undefined ? undefined : Number(digits);
  };
  survey.start ??= numberIn(/^ {2}Duration: .*, start: (-?[\d.]+)/);
  survey.soundStart ??= numberIn(/^n:0 pts:(-?\d+) /);
  survey.container ??= /^Input #0, (\w+)/.exec(text)?.[1];
  survey.codec ??= /^ +Stream #0:.*?: Audio: (\w+)/.exec(text)?.[1];
  survey.isVideo ||= /^ +Stream #0:.*: Video: (?!.*attached pic)/.test(text);
  survey.isByMicrosoft ||= /^ +WMFSDKVersion *:/.test(text);
}

export interface Timing {
  readonly inputArguments: readonly string[];
  readonly filter: string;
  /** Samples of silence to put in front. Below 0, samples to drop. */
  readonly lead: number;
}

/** When only the sound of these is read, ffmpeg sets their clock to 0 at its start. */
export const isMpegStream = ({ container }: Survey): boolean => container === 'mpeg' || container === 'mpegts';

/** The samples by which encoders delay sound, for streams that cannot state it. For AAC this is the least in use. */
const ENCODER_DELAYS: Readonly<Record<string, number | undefined>> = { aac: 1024, ac3: 256, eac3: 256, mp2: 481 };
const BARE_STREAMS = /^(aac|e?ac3|mp3|mpeg|mpegts)$/;
const LONGEST_LEAD_SECONDS = 3600;
/** Fills lost packets with silence, so that notes keep their times. */
const KEEP_TIME = 'aresample=async=1:min_hard_comp=0.02';

function wmaFrame(codec: string, sampleRate: number): number {
  if (sampleRate <= 16_000) return 512;
  return sampleRate <= (codec === 'wmav1' ? 32_000 : 22_050) ? 1024 : 2048;
}

export function timingOf(survey: Survey, sampleRate: number): Timing {
  const { container = '', codec = '', isVideo, start, soundStart } = survey;
  const plain: Timing = { inputArguments: [], filter: KEEP_TIME, lead: 0 };
  // Without its header, a FLAC stream gets time stamps in the wrong unit.
  if (container === 'flac') return { ...plain, filter: 'anull' };
  if (isVideo && isMpegStream(survey)) {
    const lead = Math.round((soundStart ?? 0) - (start ?? Infinity) * sampleRate);
    return { ...plain, lead: lead > 0 && lead <= LONGEST_LEAD_SECONDS * sampleRate ? lead : 0 };
  }
  const filter = isVideo ? `${KEEP_TIME}:first_pts=0` : KEEP_TIME;
  // ffmpeg's decoder drops two frames, though its encoder adds only one.
  if (/^wmav[12]$/.test(codec) && !survey.isByMicrosoft) {
    const frame = wmaFrame(codec, sampleRate);
    // Where sound starts after the picture, its time stamps allow for the added frame already.
    const startsLate = isVideo && (soundStart ?? 0) - (start ?? 0) * sampleRate > 2.5 * frame;
    return { inputArguments: ['-flags2', '+skip_manual'], filter, lead: startsLate ? 0 : -frame };
  }
  return { ...plain, filter, lead: BARE_STREAMS.test(container) ? -(ENCODER_DELAYS[codec] ?? 0) : 0 };
}
