// What a worker accepts. There is no field for code, for a module's path or for a file to write.
import * as z from 'zod/mini';
import { PITCH_UNITS, ROW_KINDS } from '../../formats/annotations/options.ts';
import { FORMAT_NAMES } from '../../formats/output/formats.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { GRID_NAMES, TEMPO } from '../../music/beat.ts';
import packageFile from '../../package.json' with { type: 'json' };
import type { Job } from '../jobs/job.ts';
import { SCORE_NAMES } from '../../library/experiments/objectives.ts';

const LONGEST_LIST = 1000;

const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item).check(z.maxLength(LONGEST_LIST));
const path = z.string().check(z.regex(/^[^\0]{1,4096}$/));
const flag = z.optional(z.boolean());
const settings = z.record(z.string(), z.union([z.number(), z.string(), z.boolean()]));
const common = { patch: z.looseObject({}), channel: z.optional(z.int().check(z.positive())) };
const size = z.number().check(z.gte(0));
const scored = {
  ...common,
  tolerances: z.optional(
    z.partial(z.strictObject({ pitchCents: size, onsetSeconds: size, offsetRatio: size, offsetSeconds: size })),
  ),
  pair: z.strictObject({ audio: path, truth: list(path).check(z.minLength(1)) }),
  truthOptions: z.optional(
    z.strictObject({
      pitchUnit: z.optional(z.enum(PITCH_UNITS)),
      rows: z.optional(z.enum(ROW_KINDS)),
      sustainPedal: flag,
      annotator: z.optional(z.string()),
    }),
  ),
};

const jobSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('run'),
    ...common,
    input: path,
    formats: list(z.enum([...FORMAT_NAMES, 'table'])),
    part: z.optional(z.strictObject({ from: size, to: z.optional(size), fromZero: flag })),
    tempo: z.optional(z.union([z.literal('auto'), z.number().check(z.gte(TEMPO.lowest), z.lte(TEMPO.highest))])),
    firstBeat: z.optional(size),
    quantise: z.optional(z.strictObject({ grid: z.enum(GRID_NAMES), strength: z.optional(size.check(z.lte(1))) })),
    bends: flag,
    profile: flag,
  }),
  z.strictObject({ kind: z.literal('eval'), ...scored, rolls: flag }),
  z.strictObject({
    kind: z.literal('tune'),
    ...scored,
    search: z.string(),
    score: z.enum(SCORE_NAMES),
    probes: list(settings),
    trials: list(settings),
  }),
  z.strictObject({
    kind: z.literal('trial'),
    ...scored,
    pair: z.strictObject({ audio: path, truth: list(path) }),
    search: z.string(),
    score: z.enum(SCORE_NAMES),
    extent: z.optional(z.strictObject({ seconds: size.check(z.lte(600)), position: size.check(z.lte(1)) })),
    questions: list(z.strictObject({ patch: common.patch, measure: z.optional(list(z.string())), time: flag })),
  }),
]);

/** What goes into the queue. */
export function wrapJob(job: Job): object {
  return { version: packageFile.version, job };
}

export function unwrapJob(data: unknown): Job {
  const { version, job } = (data ?? {}) as { version?: unknown; job?: unknown };
  if (version !== packageFile.version) {
    throw new InputError(`The job is from pitchpatch ${quote(version)}, but the worker has ${packageFile.version}.`);
  }
  const parsed = jobSchema.safeParse(job);
  if (parsed.success) {
    const opened = <Holder extends { patch: object }>(holder: Holder): Omit<Holder, 'patch'> & Pick<Job, 'patch'> => ({
      ...holder,
      patch: parsePatch(holder.patch),
    });
    const { data } = parsed;
    if (data.kind === 'trial') return { ...opened(data), questions: data.questions.map(opened) };
    return { ...data, patch: parsePatch(data.patch) };
  }
  const [issue] = parsed.error.issues;
  const field = quote(['job', ...issue.path, ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [])].join('.'));
  throw new InputError(
    `The worker refuses the job: ${field} is ${issue.code === 'unrecognized_keys' ? 'unknown' : 'wrong'}.`,
  );
}
