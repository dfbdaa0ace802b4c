// A person's corrections to a transcription. They speak of times and pitches, and not of the notes of one result, so
// they can be laid over any result for the same recording.
import { type Span, withEnds } from './note-changes.ts';
import { byOnset, type Note, type Pitch, type PitchFrame } from './notes.ts';
import { firstAtOrAfter } from './time-search.ts';

/** A stretch of time at one pitch. */
export type Place = Pick<Note, 'onset' | 'offset' | 'midi'>;

export interface Corrections {
  /** Where notes were found that are wrong. */
  readonly removed: readonly Place[];
  /** Notes that are right. A changed note is removed and added. Where two overlap at one pitch, the later one counts. */
  readonly added: readonly Note[];
}

export const NO_CORRECTIONS: Corrections = { removed: [], added: [] };

export interface CorrectedNote extends Note {
  /** The note of the result, or of `added`, that it shows. It is longer if an added note has cut it. */
  readonly source: Note;
  readonly isAdded: boolean;
}

/** Seconds by which another setting or preset may move the start of one sound. */
const SAME_START = 0.08;
/** A note of which this share lies in corrected places is the one that was corrected. */
const SAME_SHARE = 0.6;
/** Seconds. Times that were stored are rounded, so notes that touch may seem to overlap by less. */
const TOUCH = 0.001;

const overlap = (a: Place, b: Place): number => Math.min(a.offset, b.offset) - Math.max(a.onset, b.onset);
const lengthOf = ({ onset, offset }: Place): number => offset - onset;

/** Finds the places that a note overlaps, in order of time. */
class PlaceIndex<Item extends Place> {
  readonly #byPitch = new Map<number, Item[]>();

  constructor(places: readonly Item[] = []) {
    for (const place of places) this.add(place);
  }

  add(place: Item): void {
    const others = this.#byPitch.get(place.midi);
    if (others) others.push(place);
    else this.#byPitch.set(place.midi, [place]);
  }

  under(note: Place): Item[] {
    const places = this.#byPitch.get(note.midi) ?? [];
    return places.filter((place) => overlap(place, note) > TOUCH).sort((a, b) => a.onset - b.onset);
  }
}

/** Whether these places, which overlap a note, stand for the same sound as it. */
function isCovered(note: Place, places: readonly Place[]): boolean {
  let [covered, reached] = [0, note.onset];
  for (const place of places) {
    // A true note may follow a false blip so closely that it starts within it.
    const lateness = note.onset - place.onset;
    if (lateness >= -SAME_START && lateness <= Math.min(SAME_START, lengthOf(place) / 2)) return true;
    const end = Math.min(note.offset, place.offset);
    covered += Math.max(0, end - Math.max(reached, place.onset));
    reached = Math.max(reached, end);
  }
  return places.length > 0 && covered >= SAME_SHARE * lengthOf(note);
}

/** One key cannot sound twice, so a note gives way to those that overlap it. */
function givingWay(note: Note, others: readonly Place[]): Note | undefined {
  let { onset, offset } = note;
  for (const other of others) {
    if (other.onset <= onset + TOUCH) onset = Math.max(onset, other.offset);
    else offset = Math.min(offset, other.onset);
  }
  return others.length === 0 ? note : offset - onset > TOUCH ? withEnds(note, onset, offset) : undefined;
}

/** An added note bends as the sound at its place did. */
function withContour(note: Note, found: PlaceIndex<Note>): Note {
  const contour = found.under(note).flatMap((other) => other.contour ?? []);
  return contour.length > 0 ? withEnds({ ...note, contour }, note.onset, note.offset) : note;
}

/** The notes of a result as they are after the corrections, by onset. */
export function applyCorrections(found: readonly Note[], { removed, added }: Corrections): CorrectedNote[] {
  const corrected: CorrectedNote[] = [];
  const [kept, contoured] = [new PlaceIndex<Place>(), new PlaceIndex(found.filter(({ contour }) => contour))];
  for (const source of added.toReversed()) {
    const others = kept.under(source);
    const note = isCovered(source, others) ? undefined : givingWay(source, others);
    if (!note) continue;
    kept.add(note);
    corrected.push({ ...withContour(note, contoured), source, isAdded: true });
  }
  const taken = new PlaceIndex([...removed, ...corrected]);
  for (const source of found) {
    const note = isCovered(source, taken.under(source)) ? undefined : givingWay(source, kept.under(source));
    if (note) corrected.push({ ...note, source, isAdded: false });
  }
  return corrected.sort(byOnset);
}

/** Every edit is this: some of the corrected notes go, and others come. */
export function replaceNotes(
  corrections: Corrections,
  gone: readonly CorrectedNote[],
  come: readonly Note[],
): Corrections {
  const sources = new Set(gone.map(({ source }) => source));
  // An added note that is deleted takes any found one under it along. One that moves on must leave no trail.
  const places = gone
    .filter(({ isAdded }) => !isAdded || come.length === 0)
    .map(({ source: { onset, offset, midi } }) => ({ onset, offset, midi }));
  return {
    removed: [...corrections.removed, ...places],
    added: [...corrections.added.filter((note) => !sources.has(note)), ...come],
  };
}

/** Of the notes that a more eager setting finds, those that are neither there already nor were removed. */
export function nearMisses(eager: readonly Note[], corrected: readonly Note[], { removed }: Corrections): Note[] {
  const taken = new PlaceIndex([...removed, ...corrected]);
  return eager.filter((note) => taken.under(note).length === 0);
}

/** Frames that agree with the corrected notes. Those that no correction touches stay as they were measured. */
export function correctFrames(
  frames: readonly PitchFrame[],
  found: readonly Note[],
  corrections: Corrections,
): PitchFrame[] {
  const corrected = applyCorrections(found, corrections);
  const stayed = new Set(corrected.map(({ source }) => source));
  const pitches = frames.map((frame) => frame.pitches);
  const change = ({ from, to }: Span, make: (old: readonly Pitch[], at: number) => readonly Pitch[]): void => {
    const first = firstAtOrAfter(frames, from, ({ time }) => time);
    for (let at = first; at < frames.length && frames[at].time < to; at++) pitches[at] = make(pitches[at], at);
  };
  for (const { onset, offset, midi } of found.filter((note) => !stayed.has(note)))
    change({ from: onset, to: offset }, (old) => old.filter((pitch) => pitch.midi !== midi));
  for (const { onset, offset, midi, hz } of corrected.filter(({ isAdded }) => isAdded)) {
    change({ from: onset, to: offset }, (old, at) => {
      const measured = frames[at].pitches.find((pitch) => pitch.midi === midi);
      const others = old.filter((pitch) => pitch.midi !== midi);
      return [...others, measured ?? { hz, midi, salience: 1 }].sort((a, b) => a.hz - b.hz);
    });
  }
  return frames.map(({ time }, at) => ({ time, pitches: pitches[at] }));
}
