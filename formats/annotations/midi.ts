import type { AnnotatedNote } from '../../music/measures/annotation.ts';
import { midiToHz } from '../../music/pitch-scale.ts';
import { readMidiEvents, type TimedEvent } from './midi-events.ts';
import { MpeZones } from './mpe-zones.ts';

const DRUM_CHANNEL = 9;
const CHANNELS = [...Array(16).keys()];
const CONTROLLER = { pedal: 64, allSoundOff: 120, reset: 121, allNotesOff: 123 } as const;
const PEDAL_DOWN_FROM = 64;

interface PlayedNote {
  readonly key: number;
  readonly onset: number;
  offset: number;
}

/** What one channel of one port hears. */
interface Part {
  readonly notes: PlayedNote[];
  /** By track and key, since the channel was last cleared. */
  readonly keys: Map<string, KeyHistory>;
  readonly pedal: { readonly down: number; up: number }[];
}

interface KeyHistory {
  strikes: PlayedNote[];
  releases: number[];
}

/** Gives each strike its end. A key that is never released sounds until it is struck again, or to `end`. */
function settle({ strikes, releases }: KeyHistory, end: number): void {
  let next = 0;
  strikes.forEach((note, index) => {
    while (releases[next] <= note.onset) next++;
    // Pairing in order is right for overlapping unisons, but one lost release would shift all that follow.
    if (releases.length === strikes.length) note.offset = releases[index];
    else note.offset = Math.min(releases[next] ?? end, strikes[index + 1]?.onset ?? end);
  });
}

/** A note of the same instant stays, since tracks have no order among them. */
function releaseAll({ keys }: Part, time: number): void {
  for (const [id, { strikes, releases }] of keys) {
    const earlier = strikes.filter(({ onset }) => onset < time);
    settle({ strikes: earlier, releases: releases.slice(0, earlier.length) }, time);
    if (earlier.length === strikes.length) keys.delete(id);
    else keys.set(id, { strikes: strikes.slice(earlier.length), releases: releases.slice(earlier.length) });
  }
}

function control(part: Part, controller: number, value: number, time: number): void {
  const held = part.pedal.at(-1)?.up === Infinity ? part.pedal.at(-1) : undefined;
  const isPedal = controller === CONTROLLER.pedal;
  const silences = controller === CONTROLLER.allSoundOff;
  // The changes of mode, which follow All Notes Off in number, imply it.
  if (silences || controller >= CONTROLLER.allNotesOff) releaseAll(part, time);
  if (held && (silences || controller === CONTROLLER.reset || (isPedal && value < PEDAL_DOWN_FROM))) held.up = time;
  if (!held && isPedal && value >= PEDAL_DOWN_FROM) part.pedal.push({ down: time, up: Infinity });
  // The pedal stays down for later notes.
  if (held && silences) part.pedal.push({ down: time + 1e-9, up: Infinity });
}

/** Notes as the keys played them, in order of onset, and the parts that they belong to. */
function play(events: readonly TimedEvent[], end: number): { notes: PlayedNote[]; parts: Part[] } {
  const notes: PlayedNote[] = [];
  const ports = new Map<number, { zones: MpeZones; parts: Part[] }>();
  const portOfTrack = new Map<number, number>();
  for (const { event, track, time } of events) {
    if (event.type === 'portPrefix') portOfTrack.set(track, event.port);
    if (event.type !== 'noteOn' && event.type !== 'noteOff' && event.type !== 'controller') continue;
    const number = portOfTrack.get(track) ?? 0;
    const port = ports.get(number) ?? {
      zones: new MpeZones(),
      parts: CHANNELS.map((): Part => ({ notes: [], keys: new Map(), pedal: [] })),
    };
    ports.set(number, port);
    const { zones, parts } = port;
    if (event.type === 'controller') {
      zones.hear(event);
      for (const channel of CHANNELS) {
        if (channel === event.channel || zones.managerOf(channel) === event.channel)
          control(parts[channel], event.controllerType, event.value, time);
      }
      continue;
    }
    const part = parts[event.channel];
    const id = `${track} ${event.noteNumber}`;
    const history = part.keys.get(id) ?? { strikes: [], releases: [] };
    part.keys.set(id, history);
    if (event.type === 'noteOff') {
      if (history.releases.length < history.strikes.length) history.releases.push(time);
    } else if (event.channel !== DRUM_CHANNEL || zones.managerOf(DRUM_CHANNEL) !== undefined) {
      const note = { key: event.noteNumber, onset: time, offset: end };
      for (const list of [notes, part.notes, history.strikes]) list.push(note);
    }
  }
  const parts = [...ports.values()].flatMap((port) => port.parts);
  for (const { keys } of parts) for (const history of keys.values()) settle(history, end);
  return { notes, parts };
}

/** Lengthens each note that ends under the pedal, until the pedal rises or its key is struck again. */
function sustain({ notes, pedal }: Part, end: number): void {
  const nextStrike = new Map<number, number>();
  for (const note of notes.toReversed()) {
    const span = pedal.find(({ down, up }) => down <= note.offset && note.offset < up);
    if (span) note.offset = Math.max(note.offset, Math.min(span.up, nextStrike.get(note.key) ?? end));
    nextStrike.set(note.key, note.onset);
  }
}

/** The notes of a Standard MIDI file. Channel 10 is drums, and left out, unless MPE claims it. Bends are not applied. */
export function readMidi(bytes: Uint8Array, sustainPedal: boolean): AnnotatedNote[] {
  const events = readMidiEvents(bytes);
  const end = events.at(-1)?.time ?? 0;
  const { notes, parts } = play(events, end);
  if (sustainPedal) for (const part of parts) sustain(part, end);
  return notes.map(({ onset, offset, key }) => ({ onset, offset, hz: midiToHz(key) }));
}
