// How a MIDI file counts time: its tempo, and the lead-in that puts its beats on those of the music.
import type { MidiEvent } from 'midi-file';
import { BEATS_IN_BAR, START_SLACK } from '../../music/beat.ts';
import type { TimedEvent } from './midi-channels.ts';

const USUAL_TICKS_PER_BEAT = 960;

export interface MidiClock {
  readonly ticksPerBeat: number;
  readonly tickOf: (seconds: number) => number;
  /** The tempos and time signatures, in order of time. */
  readonly events: readonly TimedEvent[];
}

function setTempo(tick: number, secondsPerBeat: number): TimedEvent {
  const microsecondsPerBeat = Math.round(1e6 * secondsPerBeat);
  return { tick, event: { type: 'setTempo', deltaTime: 0, meta: true, microsecondsPerBeat } };
}

function timeSignature(tick: number, numerator: number): TimedEvent {
  const usual = { denominator: 4, metronome: 24, thirtyseconds: 8 };
  const event: MidiEvent = { type: 'timeSignature', deltaTime: 0, meta: true, numerator, ...usual };
  return { tick, event };
}

/** A slow tempo gets more ticks in a beat, so that a tick never lasts over a millisecond. */
const ticksIn = (period: number): number => USUAL_TICKS_PER_BEAT * Math.ceil((1000 * period) / USUAL_TICKS_PER_BEAT);

/** Its first beat is at 0 s. */
export function plainClock(tempo: number): MidiClock {
  // The tempo as stored, not as asked for: its rounding would add up over a long recording.
  const period = Math.round(60e6 / tempo) / 1e6;
  const ticksPerBeat = ticksIn(period);
  const ticksPerSecond = ticksPerBeat / period;
  return {
    ticksPerBeat,
    tickOf: (seconds) => Math.max(0, Math.round(seconds * ticksPerSecond)),
    events: [setTempo(0, period)],
  };
}

/**
 * A file starts on a beat, and a recording need not. So tick 0 stands for the beat at `origin`, and the time up to
 * `until` passes at a tempo that makes up the difference. Where it can, it takes only the silence before the notes.
 */
function leadIn(period: number, firstBeat: number, firstOnset: number): { origin: number; until: number } {
  const nearest = firstBeat - period * Math.round(firstBeat / period);
  if (Math.abs(nearest) <= START_SLACK) return { origin: nearest, until: nearest + period };
  const after = nearest > 0 ? nearest : nearest + period;
  const until = Math.max(START_SLACK, Math.min(firstOnset, after + period));
  return { origin: nearest > 0 && until >= 2 * nearest ? after : after - period, until };
}

/** Its beats are those of the music, and `firstBeat` starts a bar. */
export function clockOnBeat(tempo: number, firstBeat: number, firstOnset: number): MidiClock {
  const period = 60 / tempo;
  const ticksPerBeat = ticksIn(period);
  const { origin, until } = leadIn(period, firstBeat, firstOnset);
  const tickOf = (seconds: number): number =>
    seconds <= 0 && origin >= -START_SLACK ? 0 : Math.max(0, Math.round(((seconds - origin) / period) * ticksPerBeat));
  const leadTicks = tickOf(until);
  const tempos =
    Math.abs(origin) < 0.0005
      ? [setTempo(0, period)]
      : [setTempo(0, period + (origin * ticksPerBeat) / leadTicks), setTempo(leadTicks, period)];
  const upbeats = ((Math.round((firstBeat - origin) / period) % BEATS_IN_BAR) + BEATS_IN_BAR) % BEATS_IN_BAR;
  const bars = [
    ...(upbeats > 0 ? [timeSignature(0, upbeats)] : []),
    timeSignature(upbeats * ticksPerBeat, BEATS_IN_BAR),
  ];
  return { ticksPerBeat, tickOf, events: [...bars, ...tempos].sort((a, b) => a.tick - b.tick) };
}
