// The file of corrections to one recording: JSON, with a line for each note.
import * as z from 'zod/mini';
import { parseJsonSource } from '../graph-runtime/document/json-source.ts';
import { InputError, quote } from '../graph-runtime/errors.ts';
import { decodeText } from '../graph-runtime/text.ts';
import { type Beat, TEMPO } from '../music/beat.ts';
import type { Corrections, Place } from '../music/corrections.ts';
import type { Note } from '../music/notes.ts';
import { midiToHz } from '../music/pitch-scale.ts';

export const CORRECTIONS_FORMAT = 'pitchpatch-corrections';
export const CORRECTIONS_ENDING = '.corrections.json';
const VERSION = 1;
const USUAL_VELOCITY = 80;

export interface CorrectionsFile extends Corrections {
  /** What they were made for, so that a mix-up can be noticed. */
  readonly recording: { readonly name: string; readonly seconds: number };
  readonly beat?: Beat;
}

const between = (least: number, most: number, what: string): z.ZodMiniNumber<number> =>
  z.number(`must be ${what}`).check(z.gte(least, `must be ${what}`), z.lte(most, `must be ${what}`));
const seconds = between(0, Number.MAX_VALUE, 'seconds from the start');
const midi = between(0, 127, 'a MIDI number from 0 to 127').check(z.multipleOf(1, 'must be a whole MIDI number'));
const endsLater = z.refine<Place>(({ onset, offset }) => offset >= onset, 'must not end before it starts');
const object = 'must be an object in { }';
const list = 'must be a list in [ ]';

const schema = z.strictObject({
  format: z.literal(CORRECTIONS_FORMAT),
  version: z.literal(VERSION, `must be ${VERSION}`),
  recording: z.strictObject({ name: z.string('must be text'), seconds }, object),
  beat: z.optional(
    z.strictObject(
      {
        tempo: between(TEMPO.lowest, TEMPO.highest, `from ${TEMPO.lowest} to ${TEMPO.highest} beats a minute`),
        firstBeat: z.number('must be seconds'),
      },
      object,
    ),
  ),
  removed: z.array(z.strictObject({ onset: seconds, offset: seconds, midi }, object).check(endsLater), list),
  added: z.array(
    z
      .strictObject(
        {
          onset: seconds,
          offset: seconds,
          midi,
          hz: z.optional(between(1, 20000, 'from 1 to 20000 Hz')),
          velocity: z.optional(between(1, 127, 'from 1 to 127')),
        },
        object,
      )
      .check(endsLater),
    list,
  ),
});

export function parseCorrections(input: string | Uint8Array): CorrectionsFile {
  const source = parseJsonSource(typeof input === 'string' ? input.replace(/^\uFEFF/, '') : decodeText(input));
  const { format, version } = (source.value ?? {}) as { format?: unknown; version?: unknown };
  if (format !== CORRECTIONS_FORMAT)
    throw new InputError(`These are not corrections: the file lacks "format": "${CORRECTIONS_FORMAT}".`);
  if (typeof version === 'number' && version > VERSION) {
    throw new InputError(
      `These corrections have format version ${version}, but this pitchpatch reads up to version ${VERSION}. Upgrade pitchpatch.`,
    );
  }
  const parsed = schema.safeParse(source.value, { reportInput: true });
  if (!parsed.success) {
    const { issues } = parsed.error;
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    const given = issue.input === undefined ? 'is missing' : `${issue.message}, but is ${quote(issue.input)}`;
    const fault = issue.code === 'unrecognized_keys' ? 'is no field of this format' : given;
    throw new InputError(`At ${source.placeOf(path)}: ${quote(path.join('.'))} ${fault}.`);
  }
  const { recording, beat, removed } = parsed.data;
  const added = parsed.data.added.map(({ hz, velocity = USUAL_VELOCITY, ...place }): Note => ({
    ...place,
    hz: hz ?? midiToHz(place.midi),
    velocity,
    confidence: 1,
  }));
  return { recording, ...(beat && { beat }), removed, added };
}

export function stringifyCorrections({ recording, beat, removed, added }: CorrectionsFile): string {
  const rounded = (value: unknown): unknown => (typeof value === 'number' ? Number(value.toFixed(6)) : value);
  const line = (fields: object): string =>
    `{ ${Object.entries(fields)
      .map(([name, value]) => `"${name}": ${JSON.stringify(rounded(value))}`)
      .join(', ')} }`;
  const lines = (items: readonly object[]): string =>
    items.length === 0 ? '[]' : `[\n${items.map((item) => `    ${line(item)}`).join(',\n')}\n  ]`;
  const members = [
    `"format": "${CORRECTIONS_FORMAT}"`,
    `"version": ${VERSION}`,
    `"recording": ${line({ name: recording.name, seconds: recording.seconds })}`,
    ...(beat ? [`"beat": ${line({ tempo: beat.tempo, firstBeat: beat.firstBeat })}`] : []),
    `"removed": ${lines(removed.map(({ onset, offset, midi }) => ({ onset, offset, midi })))}`,
    `"added": ${lines(added.map(({ onset, offset, midi, hz, velocity }) => ({ onset, offset, midi, hz, velocity })))}`,
  ];
  return `{\n  ${members.join(',\n  ')}\n}\n`;
}
