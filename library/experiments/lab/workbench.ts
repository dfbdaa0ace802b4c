// Answers questions about many patches on an excerpt of one recording: a score, the levels on wires, or the speed.
// What the patches have in common is computed once. `TrialRunner` does the like for one patch on whole recordings.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../../graph-runtime/document/patch.ts';
import { messageOf } from '../../../graph-runtime/errors.ts';
import type { Plan, Tap } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { execute, type ExecuteOptions } from '../../../graph-runtime/run/execute.ts';
import type { Annotation, Tolerances } from '../../../music/measures/index.ts';
import type { AudioSource } from '../../../music/notes.ts';
import { keysOf } from '../../cache/keys.ts';
import { MemoryBudget, StreamCache } from '../../cache/stream-cache.ts';
import { requireTap } from '../../results.ts';
import { levelMeter, type Levels } from '../../scales/levels.ts';
import { type ScoreName, SCORES } from '../objectives.ts';
import { scorerOf, trialOf } from '../trials.ts';
import { type Extent, openSample, type Sample } from './sample.ts';

/** With neither `measure` nor `time`, it asks for the score. */
export interface Question {
  readonly patch: Patch;
  /** The addresses whose levels are wanted. The streams on the way are kept for the questions that follow. */
  readonly measure?: readonly string[];
  /** Asks for the speed, as a multiple of real time. */
  readonly time?: boolean;
}

/** Text says why there is no answer. */
export type Answer = number | readonly Levels[] | string;

export interface Inquiry {
  /** The patch that the others are variants of. Its streams stay from one inquiry to the next. */
  readonly patch: Patch;
  readonly score: ScoreName;
  readonly tolerances?: Partial<Tolerances>;
  /** Absent for whole recordings. */
  readonly extent?: Extent;
  readonly questions: readonly Question[];
}

/** Without truth, the notes of the default preset stand in for it. */
export interface Material {
  readonly audio: AudioSource;
  readonly truth?: Annotation;
}

export interface WorkOptions {
  readonly signal?: AbortSignal;
  readonly onShare?: (share: number) => void | Promise<void>;
}

interface Kept extends Sample {
  readonly extent: string;
  readonly streams: StreamCache;
  /** For each light stream, the inquiry that last had a use for it. */
  readonly used: Map<string, number>;
  inquiries: number;
}

/** These take little room, and end the costly part of a patch. */
const LIGHT_TYPES = ['candidates', 'semitones', 'pitches', 'value'];
const KEPT_INQUIRIES = 30;
/** Of an excerpt so short, every stream of the base patch is worth its room. */
const SHORT_SECONDS = 6;
const TIMED_RUNS = 2;

const isLight = ({ format }: Tap): boolean => LIGHT_TYPES.includes(format.type);

export class Workbench {
  readonly #nodeSet: NodeSet;
  readonly #budget: MemoryBudget;
  readonly #milliseconds: () => number;
  readonly #samples = new Map<string, Kept>();

  /** `milliseconds` is the clock for speeds. */
  constructor(nodeSet: NodeSet, cacheBytes: number, milliseconds: () => number = () => performance.now()) {
    this.#nodeSet = nodeSet;
    this.#budget = new MemoryBudget(cacheBytes);
    this.#milliseconds = milliseconds;
  }

  /** `open` is called unless that excerpt of the recording of that name was kept. */
  async answer(
    inquiry: Inquiry,
    name: string,
    open: () => Promise<Material>,
    { signal, onShare }: WorkOptions = {},
  ): Promise<Answer[]> {
    const sample = await this.#sampleFor(inquiry, name, open, signal);
    const { audio, truth, streams } = sample;
    const planOf = (patch: Patch): Plan => planPatch(patch, this.#nodeSet, { bindings: { audio, truth } });
    const [base, ...plans] = [inquiry, ...inquiry.questions].map(({ patch }) => planOf(patch));
    forgetUnused(sample, [base, ...plans]);
    const alsoKept = (inquiry.extent?.seconds ?? Infinity) <= SHORT_SECONDS ? keysOf(base) : new Set<string>();

    const answers: Answer[] = [];
    for (const [at, { measure, time }] of inquiry.questions.entries()) {
      const plan = plans[at];
      const running = { signal, onProgress: () => onShare?.(at / plans.length) };
      try {
        const trial = trialOf(plan, SCORES[inquiry.score]);
        if (measure) {
          const watchers = measure.map((address) => levelMeter(requireTap(plan, address)));
          const taps = worthKeeping(
            streams,
            plan,
            watchers.map(({ tap }) => tap),
            alsoKept,
          );
          await streams.execute(plan, { ...running, watchers }, { taps, duration: inquiry.extent?.seconds });
          answers.push(watchers.map(({ levels }) => levels));
        } else if (time) {
          answers.push(await this.#speedOf(plan, audio, signal));
        } else {
          const { watchers, score } = scorerOf(trial, truth, SCORES[inquiry.score], inquiry.tolerances);
          await streams.execute(plan, { ...running, watchers }, { taps: [] });
          answers.push(score());
        }
      } catch (error) {
        signal?.throwIfAborted();
        answers.push(messageOf(error));
      }
    }
    if (![...this.#samples.values()].includes(sample)) streams.keepOnly(new Set());
    return answers;
  }

  async #sampleFor(inquiry: Inquiry, name: string, open: () => Promise<Material>, signal?: AbortSignal): Promise<Kept> {
    const extent = JSON.stringify(inquiry.extent ?? null);
    // A search stays with one extent for a while, so the others give up their heavy streams.
    for (const other of this.#samples.values())
      if (other.extent !== extent) other.streams.keepOnly(new Set(other.used.keys()));
    const kept = this.#samples.get(extent + name);
    if (kept) return kept;
    const opened = await openSample(await open(), inquiry.extent, signal);
    const sample = { ...opened, extent, streams: new StreamCache(this.#budget), used: new Map(), inquiries: 0 };
    if (inquiry.extent && this.#budget.take(opened.bytes)) this.#samples.set(extent + name, sample);
    return sample;
  }

  /** The quickest of a few runs, since the first also compiles. */
  async #speedOf(plan: Plan, audio: AudioSource, signal: ExecuteOptions['signal']): Promise<number> {
    const results = plan.steps.filter(({ outputs }) => Object.keys(outputs).length === 0);
    const watchers = results.flatMap(({ inputs }) => Object.values(inputs)).map((tap) => ({ tap, next: () => {} }));
    let least = Infinity;
    for (let run = 0; run < TIMED_RUNS; run++) {
      const started = this.#milliseconds();
      await execute(plan, { watchers, signal });
      least = Math.min(least, this.#milliseconds() - started);
    }
    return (1000 * (audio.length ?? 0)) / audio.sampleRate / Math.max(least, 0.1);
  }
}

function forgetUnused(sample: Kept, plans: readonly Plan[]): void {
  const now = ++sample.inquiries;
  const taps = plans.flatMap(({ steps }) => steps.flatMap(({ outputs }) => Object.values(outputs)));
  for (const tap of taps) if (isLight(tap)) sample.used.set(tap.key, now);
  for (const [key, then] of sample.used) if (now - then > KEPT_INQUIRIES) sample.used.delete(key);
  sample.streams.keepOnly(new Set([...taps.map(({ key }) => key), ...sample.used.keys()]));
}

/** Of the streams that a run computes: the light ones, those that they are made from, and the measured ones. */
function worthKeeping(streams: StreamCache, plan: Plan, wanted: readonly Tap[], also: ReadonlySet<string>): Tap[] {
  const steps = streams.stepsFor(plan, wanted);
  const worthy = steps.flatMap(({ inputs, outputs }) => {
    const rates = Object.values(outputs).some((tap) => isLight(tap) && tap.format.type !== 'value');
    return Object.values(inputs).filter((tap) => rates || isLight(tap) || also.has(tap.key));
  });
  const read = new Set(plan.steps.flatMap(({ inputs }) => Object.values(inputs)));
  const results = steps.flatMap(({ outputs }) => Object.values(outputs)).filter((tap) => isLight(tap) && read.has(tap));
  return [...worthy, ...results, ...wanted.filter((tap) => tap.loopDepth === 0 || isLight(tap))];
}
