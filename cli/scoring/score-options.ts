// The flags that the scoring and searching commands share.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { SCORE_NAMES } from '../../library/experiments/objectives.ts';
import { METHOD, type Tolerances } from '../../music/measures/method.ts';
import { wholeNumber } from '../jobs/options.ts';

export interface ToleranceFlags {
  readonly pitchTolerance?: number;
  readonly onsetTolerance?: number;
  readonly offsetTolerance?: number;
  readonly offsetRatio?: number;
}

export interface TableFlags {
  readonly csv?: string;
  readonly latex?: string;
}

function upTo(highest: number, what: string): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= highest) return Number(text);
    throw new InvalidArgumentError(`Give ${what} from 0 to ${highest}.`);
  };
}

export function addToleranceOptions(command: Command): Command {
  const seconds = upTo(5, 'seconds');
  return command
    .option('--pitch-tolerance <cents>', `how near a pitch must be (default: ${METHOD.pitchCents})`, upTo(600, 'cents'))
    .option('--onset-tolerance <seconds>', `how near an onset must be (default: ${METHOD.onsetSeconds})`, seconds)
    .option('--offset-tolerance <seconds>', `how near an offset must be (default: ${METHOD.offsetSeconds})`, seconds)
    .option(
      '--offset-ratio <share>',
      `or this share of the note, if more (default: ${METHOD.offsetRatio})`,
      upTo(10, 'a share'),
    );
}

export function tolerancesOf(flags: ToleranceFlags): Partial<Tolerances> {
  const {
    pitchTolerance: pitchCents,
    onsetTolerance: onsetSeconds,
    offsetTolerance: offsetSeconds,
    offsetRatio,
  } = flags;
  return { pitchCents, onsetSeconds, offsetSeconds, offsetRatio };
}

export function addTableOptions(command: Command): Command {
  return command
    .option('--csv <file>', 'write the tables as CSV; - prints them')
    .option('--latex <file>', 'write the tables as LaTeX; - prints them');
}

export function scoreOption(): Option {
  return new Option('--score <score>', 'what to maximise').choices(SCORE_NAMES).default('frame-f');
}

export function seedOption(description: string): Option {
  return new Option('--seed <number>', description).argParser(wholeNumber(0, 2 ** 32 - 1)).default(1);
}

export function holdBackOption(): Option {
  const parseShare = (text: string): number => {
    const share = text.trim() === '' ? NaN : Number(text);
    if (share >= 0 && share < 1) return share;
    throw new InvalidArgumentError('Give a share from 0 up to 1, such as 0.25.');
  };
  const description = 'the share of recordings kept out of the search, to check it';
  return new Option('--hold-back <share>', description).argParser(parseShare).default(0.25);
}
