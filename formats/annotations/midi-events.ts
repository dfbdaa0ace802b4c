// A Standard MIDI file as one list of events, timed in seconds.
import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';

const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;
const CHUNK_HEAD = 8;
const STATUS = { firstSystem: 0xf0, meta: 0xff } as const;
const META = { port: 0x21, tempo: 0x51, unassigned: 0x60 } as const;

export interface TimedEvent {
  readonly event: MidiEvent;
  readonly track: number;
  readonly time: number;
}

/**
 * The parser refuses a meta event of unusual length, though the standard allows an empty sequence number and extra
 * bytes anywhere. So those that say nothing of notes get a type that it skips.
 */
function maskMetaEvents(track: Uint8Array): void {
  let at = 0;
  const quantity = (): number => {
    let value = 0;
    do value = 128 * value + (track[at] & 0x7f);
    while (track[at++] & 0x80);
    return value;
  };
  for (let running = 0; at < track.length;) {
    quantity();
    const status = track[at] & 0x80 ? track[at++] : running;
    if (status < STATUS.firstSystem) {
      running = status;
      // Program changes and channel pressure have one byte of data.
      at += (status & 0xe0) === 0xc0 ? 1 : 2;
      continue;
    }
    const typeAt = status === STATUS.meta ? at++ : undefined;
    const length = quantity();
    at += length;
    if (typeAt === undefined || track[typeAt] === META.tempo) continue;
    if (track[typeAt] !== META.port || length !== 1) track[typeAt] = META.unassigned;
  }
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
      if (at > 0) maskMetaEvents(kept.subarray(length + CHUNK_HEAD, length + end - at));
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

export const readMidiEvents = (bytes: Uint8Array): TimedEvent[] => timeline(parse(bytes));
