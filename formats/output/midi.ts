// A Standard MIDI file with one track.
import { type MidiEvent, writeMidi } from 'midi-file';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import { TEMPO } from '../../music/beat.ts';
import type { Note } from '../../music/notes.ts';
import type { OutputOptions } from './formats.ts';
import { mpeSetUp, noteEvents, type TimedEvent } from './midi-channels.ts';
import { clockOnBeat, type MidiClock, plainClock } from './midi-clock.ts';

/** The file's header and the track's, whose last four bytes are the track's size. */
const HEADER_BYTES = 22;
/** The library holds an object for each event and a number for each byte, so it gets a few events at a time. */
const BATCH_EVENTS = 1024;

function clockFor(notes: Iterable<Note>, { tempo = TEMPO.usual, firstBeat }: OutputOptions): MidiClock {
  if (!(tempo >= TEMPO.lowest && tempo <= TEMPO.highest)) {
    throw new InputError(`The tempo must be from ${TEMPO.lowest} to ${TEMPO.highest}, not ${quote(tempo)}.`);
  }
  if (firstBeat === undefined) return plainClock(tempo);
  if (!Number.isFinite(firstBeat)) throw new InputError(`The first beat must be in seconds, not ${quote(firstBeat)}.`);
  const [first] = notes;
  return clockOnBeat(tempo, firstBeat, first?.onset ?? Infinity);
}

function* allEvents(notes: Iterable<Note>, clock: MidiClock, bends: boolean): Generator<TimedEvent> {
  const setUp = bends ? mpeSetUp().map((event) => ({ tick: 0, event })) : [];
  const waiting = [...clock.events, ...setUp].sort((a, b) => a.tick - b.tick);
  for (const timed of noteEvents(notes, clock.tickOf, bends)) {
    while (waiting.length > 0 && waiting[0].tick <= timed.tick) yield* waiting.splice(0, 1);
    yield timed;
  }
  yield* waiting;
}

/** With a `firstBeat`, the notes are read twice. */
export function midiFile(notes: Iterable<Note>, options: OutputOptions): Uint8Array[] {
  const clock = clockFor(notes, options);
  const { ticksPerBeat } = clock;
  const encode = (events: MidiEvent[]): Uint8Array =>
    Uint8Array.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat }, tracks: [events] }));

  const parts: Uint8Array[] = [];
  const batch: MidiEvent[] = [];
  let previousTick = 0;
  for (const { tick, event } of allEvents(notes, clock, options.bends ?? false)) {
    event.deltaTime = tick - previousTick;
    previousTick = tick;
    if (batch.push(event) >= BATCH_EVENTS) parts.push(encode(batch.splice(0)).subarray(HEADER_BYTES));
  }
  parts.push(encode([...batch, { type: 'endOfTrack', deltaTime: 0, meta: true }]).subarray(HEADER_BYTES));

  const header = encode([]);
  const trackSize = parts.reduce((total, part) => total + part.length, 0);
  new DataView(header.buffer).setUint32(HEADER_BYTES - 4, trackSize);
  return [header, ...parts];
}
