// A Standard MIDI file with one track.
import { type MidiEvent, writeMidi } from 'midi-file';
import { InputError, quote } from '../../graph-runtime/errors.ts';
import type { Note } from '../../music/notes.ts';
import { type OutputOptions, TEMPO } from './formats.ts';
import { mpeSetUp, noteEvents } from './midi-channels.ts';

const USUAL_TICKS_PER_BEAT = 960;
/** The file's header and the track's, whose last four bytes are the track's size. */
const HEADER_BYTES = 22;
/** The library holds an object for each event and a number for each byte, so it gets a few events at a time. */
const BATCH_EVENTS = 1024;

export function midiFile(notes: Iterable<Note>, { tempo = TEMPO.usual, bends = false }: OutputOptions): Uint8Array[] {
  if (!(tempo >= TEMPO.lowest && tempo <= TEMPO.highest)) {
    throw new InputError(`The tempo must be from ${TEMPO.lowest} to ${TEMPO.highest}, not ${quote(tempo)}.`);
  }
  const microsecondsPerBeat = Math.round(60e6 / tempo);
  // A slow tempo gets more ticks in a beat, so that a tick never lasts over a millisecond.
  const ticksPerBeat = USUAL_TICKS_PER_BEAT * Math.ceil(microsecondsPerBeat / 1000 / USUAL_TICKS_PER_BEAT);
  // From the tempo as stored, not as asked for: its rounding would add up over a long recording.
  const ticksPerSecond = (1e6 * ticksPerBeat) / microsecondsPerBeat;
  const encode = (events: MidiEvent[]): Uint8Array =>
    Uint8Array.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat }, tracks: [events] }));

  const parts: Uint8Array[] = [];
  const batch: MidiEvent[] = [{ type: 'setTempo', deltaTime: 0, meta: true, microsecondsPerBeat }];
  if (bends) batch.push(...mpeSetUp());
  let previousTick = 0;
  for (const { tick, event } of noteEvents(notes, ticksPerSecond, bends)) {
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
