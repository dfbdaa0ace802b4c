import { type Command, InvalidArgumentError, Option } from 'commander';
import { LIVE_PRESET } from '../../../library/live/defaults.ts';
import { channelOption } from '../../audio-options.ts';
import { nodesOption, patchOption, setOption } from '../../patch-options.ts';
import { type LiveFlags, type OscTarget, RAW_DEFAULTS } from './flags.ts';
import { SAMPLE_RATES } from '../../../music/sample-rates.ts';

const MORE_HELP = `
Standard input is raw mono PCM, or WAV, whose header gives its own format.
Each event is one line, with times in seconds from the start of the input:
  {"type":"noteOn","midi":60,"hz":261.8,"velocity":90,"time":1.02,"decidedAt":1.07}
OSC messages are /pitchpatch/noteOn and /pitchpatch/noteOff, each with
midi, velocity, hz, time and decidedAt.

Examples:
  arecord -q -f S16_LE -r 44100 -F 5000 | pitchpatch live       Linux
  sox -q --buffer 512 -d -t wav - | pitchpatch live             macOS
  ffmpeg -f dshow -i audio=NAME -f wav - | pitchpatch.cmd live  Windows
  pitchpatch live --osc 127.0.0.1:9000 < song.wav

Ctrl+C ends the sounding notes, and stops.`;

function parseRate(text: string): number {
  const rate = Number(text);
  if (Number.isInteger(rate) && rate >= SAMPLE_RATES.min && rate <= SAMPLE_RATES.max) return rate;
  throw new InvalidArgumentError(`Give whole Hz from ${SAMPLE_RATES.min} to ${SAMPLE_RATES.max}, such as 48000.`);
}

function parseOscTarget(text: string): OscTarget {
  const [, bracketed, plain, digits] = /^(?:\[([^\]]+)\]|([^\s:/[\]]+)):(\d+)$/.exec(text) ?? [];
  const port = Number(digits);
  if (port >= 1 && port <= 65535) return { host: bracketed ?? plain, port };
  throw new InvalidArgumentError('Give a host and a port from 1 to 65535, such as 127.0.0.1:9000.');
}

export function addLiveCommand(program: Command): void {
  program
    .command('live')
    .description('turn audio on standard input into notes as it comes, as JSON lines and OSC')
    .addOption(patchOption().default(LIVE_PRESET))
    .option('--rate <hz>', `the sample rate of raw input (default: ${RAW_DEFAULTS.rate})`, parseRate)
    .addOption(
      new Option('--encoding <encoding>', `the samples of raw input; ${RAW_DEFAULTS.encoding} unless given`).choices([
        's16le',
        'f32le',
      ]),
    )
    .addOption(channelOption())
    .option('--osc <host:port>', 'also send the events as OSC over UDP', parseOscTarget)
    .addOption(setOption())
    .addOption(nodesOption())
    .addHelpText('after', MORE_HELP)
    .action(async (flags: LiveFlags) => {
      const { runLive } = await import('./run-live.ts');
      await runLive(flags);
    });
}
