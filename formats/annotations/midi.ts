import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import type { AnnotatedNote } from '../../music/measures/annotation.ts';
import { midiToHz } from '../../music/pitch-scale.ts';

const DRUM_CHANNEL = 9;
const SUSTAIN_PEDAL = 64;
const PEDAL_DOWN_FROM = 64;
const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
const CHUNK_HEAD = 8;

interface TimedEvent {
  readonly event: MidiEvent;
  readonly track: number;
  readonly time: number;
}

interface PlayedNote {
  readonly channel: number;
  readonly key: number;
  readonly onset: number;
  offset: number;
}

/** The parser takes a cut file for a shorter one and stops at unknown chunks, so it gets only whole, known chunks. */
function knownChunks(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tracks = bytes.length >= 14 ? view.getUint16(10) : 0;
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0, found = -1; found < tracks;) {
    const end = at + CHUNK_HEAD <= bytes.length ? at + CHUNK_HEAD + view.getUint32(at + 4) : Infinity;
    if (end > bytes.length)
      throw new InputError(`the MIDI file is cut short, in ${found < 0 ? 'its header' : `track ${found + 1}`}.`);
    if (at === 0 || String.fromCharCode(...bytes.subarray(at, at + 4)) === 'MTrk') {
      kept.set(bytes.subarray(at, end), length);
      length += end - at;
      found++;
    }
    at = end;
  }
  return kept.subarray(0, length);
}

function parse(bytes: Uint8Array): MidiData {
  const chunks = knownChunks(bytes);
  try {
    return parseMidi(chunks);
  } catch (error) {
    throw new InputError(`the MIDI file is damaged (${messageOf(error)}).`);
  }
}

/** All events in order, in seconds. The tracks of a type 2 file follow each other. */
function timeline({ header, tracks }: MidiData): TimedEvent[] {
  let tick = 0;
  const events = tracks.flatMap((list, track) => {
    if (header.format !== 2) tick = 0;
    return list.map((event) => ({ event, track, tick: (tick += event.deltaTime) }));
  });
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const tickLength = (microsecondsPerBeat: number): number =>
    ticksPerBeat
      ? microsecondsPerBeat / 1e6 / ticksPerBeat
      : 1 / ((framesPerSecond === 29 ? 30 / 1.001 : framesPerSecond) * ticksPerFrame);
  let since = { tick: 0, time: 0, tickLength: tickLength(DEFAULT_MICROSECONDS_PER_BEAT) };
  return events
    .sort((a, b) => a.tick - b.tick)
    .map(({ event, track, tick }) => {
      const time = since.time + (tick - since.tick) * since.tickLength;
      if (event.type === 'setTempo') since = { tick, time, tickLength: tickLength(event.microsecondsPerBeat) };
      return { event, track, time };
    });
}

/** Notes as the keys played them. A key that is never released sounds until it is struck again, or to the end. */
function pressedNotes(events: readonly TimedEvent[], end: number): PlayedNote[] {
  const notes: PlayedNote[] = [];
  const byKey = new Map<string, { strikes: PlayedNote[]; releases: number[] }>();
  for (const { event, track, time } of events) {
    if ((event.type !== 'noteOn' && event.type !== 'noteOff') || event.channel === DRUM_CHANNEL) continue;
    const id = `${track} ${event.channel} ${event.noteNumber}`;
    const history = byKey.get(id) ?? { strikes: [], releases: [] };
    byKey.set(id, history);
    if (event.type === 'noteOn') {
      notes.push({ channel: event.channel, key: event.noteNumber, onset: time, offset: end });
      history.strikes.push(notes[notes.length - 1]);
    } else if (history.releases.length < history.strikes.length) history.releases.push(time);
  }
  for (const { strikes, releases } of byKey.values()) {
    let next = 0;
    strikes.forEach((note, index) => {
      while (releases[next] <= note.onset) next++;
      // Pairing in order is right for overlapping unisons, but one lost release would shift all that follow.
      if (releases.length === strikes.length) note.offset = releases[index];
      else note.offset = Math.min(releases[next] ?? end, strikes[index + 1]?.onset ?? end);
    });
  }
  return notes;
}

/** Lengthens each note that ends under the pedal, until the pedal rises or its key is struck again. */
function sustain(notes: readonly PlayedNote[], events: readonly TimedEvent[], end: number): void {
  const spans = Array.from({ length: 16 }, (): { down: number; up: number }[] => []);
  for (const { event, time } of events) {
    if (event.type !== 'controller' || event.controllerType !== SUSTAIN_PEDAL) continue;
    const last = spans[event.channel].at(-1);
    const isDown = last?.up === Infinity;
    if (event.value >= PEDAL_DOWN_FROM && !isDown) spans[event.channel].push({ down: time, up: Infinity });
    else if (event.value < PEDAL_DOWN_FROM && isDown) last.up = time;
  }
  const nextStrike = new Map<string, number>();
  for (const note of notes.toReversed()) {
    const id = `${note.channel} ${note.key}`;
    const span = spans[note.channel].find(({ down, up }) => down <= note.offset && note.offset < up);
    if (span) note.offset = Math.max(note.offset, Math.min(span.up, nextStrike.get(id) ?? end));
    nextStrike.set(id, note.onset);
  }
}

/** The notes of a Standard MIDI file, without the drums of channel 10. Pitch bends are not applied. */
export function readMidi(bytes: Uint8Array, sustainPedal: boolean): AnnotatedNote[] {
  const events = timeline(parse(bytes));
  const end = events.at(-1)?.time ?? 0;
  const notes = pressedNotes(events, end);
  if (sustainPedal) sustain(notes, events, end);
  return notes.map(({ onset, offset, key }) => ({ onset, offset, hz: midiToHz(key) }));
}
