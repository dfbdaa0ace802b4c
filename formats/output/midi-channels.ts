// Notes to MIDI events: all on one channel, or each on its own with pitch bends (MIDI Polyphonic Expression).
import type { MidiEvent } from 'midi-file';
import type { Note } from '../../music/notes.ts';
import { hzToMidi } from '../../music/pitch-scale.ts';

export interface TimedEvent {
  tick: number;
  readonly event: MidiEvent;
}

const clamp = (value: number, lowest: number, highest: number): number => Math.min(highest, Math.max(lowest, value));

/** MPE's lower zone: channel 1 manages, and the rest play. Counted from 0 here. */
const MEMBER_CHANNELS = 15;
/** General MIDI players keep this one for drums. */
const DRUM_CHANNEL = 9;
const BEND_CHANNELS = Array.from({ length: MEMBER_CHANNELS }, (_, index) => index + 1).filter(
  (c) => c !== DRUM_CHANNEL,
);
/** MPE's default, which some players assume whatever the file says. A step is still only 0.6 cents. */
const BEND_SEMITONES = 48;
const BEND_STEPS = 8192;

const REGISTERED_PARAMETERS = { bendRange: 0, mpeZone: 6, none: 127 } as const;

function setParameter(channel: number, parameter: number, value: number): MidiEvent[] {
  const { none } = REGISTERED_PARAMETERS;
  // Controllers 101 and 100 choose a parameter, and 6 and 38 set it.
  const steps = [[101, 0], [100, parameter], [6, value], [38, 0], [101, none], [100, none]]; // prettier-ignore
  return steps.map(([controllerType, value]) => ({ type: 'controller', deltaTime: 0, channel, controllerType, value }));
}

export function mpeSetUp(): MidiEvent[] {
  return [
    ...setParameter(0, REGISTERED_PARAMETERS.mpeZone, MEMBER_CHANNELS),
    ...BEND_CHANNELS.flatMap((channel) => setParameter(channel, REGISTERED_PARAMETERS.bendRange, BEND_SEMITONES)),
  ];
}

/** Takes notes in order of onset, and gives events in order of time. */
export function* noteEvents(
  notes: Iterable<Note>,
  tickOf: (seconds: number) => number,
  bends: boolean,
): Generator<TimedEvent> {
  const freeFrom = new Map(BEND_CHANNELS.map((channel) => [channel, 0]));
  const lastEnds = new Map<number, TimedEvent>();
  const pending: TimedEvent[] = [];
  // The sort is stable, so at one tick an earlier note ends before a later one starts.
  const takeUpTo = (tick: number): TimedEvent[] => {
    const later = pending.sort((a, b) => a.tick - b.tick).findIndex((timed) => timed.tick > tick);
    return pending.splice(0, later < 0 ? pending.length : later);
  };

  for (const note of notes) {
    const start = tickOf(note.onset);
    const end = Math.max(start + 1, tickOf(note.offset));
    yield* takeUpTo(start);

    // The channel that has rested longest, so that a bend does not pull the fading end of another note. With every
    // channel busy, the note plays unbent on the first channel.
    const [rested, since] = [...freeFrom].reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    const channel = bends && since <= start ? rested : 0;
    const key = { deltaTime: 0, channel, noteNumber: clamp(Math.round(note.midi), 0, 127) };
    const on: TimedEvent = {
      tick: start,
      event: { type: 'noteOn', ...key, velocity: clamp(Math.round(note.velocity), 1, 127) },
    };
    const off: TimedEvent = { tick: end, event: { type: 'noteOff', ...key, velocity: 64 } };
    if (channel === 0) {
      // One key cannot sound twice on a channel, so a note that is struck again ends there.
      const previous = lastEnds.get(key.noteNumber);
      if (previous && previous.tick > start) [off.tick, previous.tick] = [Math.max(end, previous.tick), start];
      lastEnds.set(key.noteNumber, off);
      pending.push(on, off);
    } else {
      freeFrom.set(channel, end);
      const [first, ...course] = bendsOf(note, start, end, tickOf);
      pending.push(bendEvent(channel, first), on);
      for (const bend of course) pending.push(bendEvent(channel, bend));
      pending.push(off, bendEvent(channel, { tick: end, value: 0 }));
    }
  }
  yield* takeUpTo(Infinity);
}

interface Bend {
  readonly tick: number;
  readonly value: number;
}

function bendEvent(channel: number, { tick, value }: Bend): TimedEvent {
  return { tick, event: { type: 'pitchBend', deltaTime: 0, channel, value } };
}

/** The bend at the note's start, and one for each change after it. */
function bendsOf(note: Note, start: number, end: number, tickOf: (seconds: number) => number): Bend[] {
  const valueOf = (hz: number): number => {
    const steps = Math.round(((hzToMidi(hz) - Math.round(note.midi)) / BEND_SEMITONES) * BEND_STEPS);
    return Number.isFinite(steps) ? clamp(steps, -BEND_STEPS, BEND_STEPS - 1) : 0;
  };
  const { contour = [] } = note;
  const bends: Bend[] = [{ tick: start, value: valueOf(contour[0]?.hz ?? note.hz) }];
  for (const { time, hz } of contour) {
    const bend = { tick: Math.max(start, tickOf(time)), value: valueOf(hz) };
    if (bend.tick < end && bend.value !== bends[bends.length - 1].value) bends.push(bend);
  }
  return bends;
}
