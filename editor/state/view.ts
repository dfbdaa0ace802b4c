// The part of the recording that the timeline shows, and the playhead.
import { Subject } from 'rxjs';
import { MIDI_NOTES } from '../../music/pitch-scale.ts';
import { clamp } from '../plots/numbers.ts';
import { getState, update } from './store.ts';

const SHORTEST_VIEW = 0.02;

/** Each time that the user, and not playback, moves the playhead. */
export const seeks = new Subject<number>();

export function duration(): number {
  return Math.max(SHORTEST_VIEW, getState().recording?.duration ?? 0);
}

export function setView(from: number, length: number): void {
  const shown = clamp(length, SHORTEST_VIEW, duration());
  const start = clamp(from, 0, duration() - shown);
  update({ view: { from: start, to: start + shown } });
}

/** Keeps `around` where it is on screen. Without it, that is the playhead if it shows. */
export function zoomTime(factor: number, around?: number): void {
  const { view, playhead } = getState();
  const fixed = around ?? (playhead >= view.from && playhead <= view.to ? playhead : (view.from + view.to) / 2);
  const length = clamp((view.to - view.from) * factor, SHORTEST_VIEW, duration());
  setView(fixed - ((fixed - view.from) * length) / (view.to - view.from), length);
}

export function setPitchView(low: number, rows: number): void {
  const bottom = clamp(low, -0.5, MIDI_NOTES - 0.5 - rows);
  update({ pitchView: [bottom, bottom + rows] });
}

/** Moves the playhead, and turns the page if it leaves the view. */
export function movePlayhead(time: number): void {
  const { view } = getState();
  const playhead = clamp(time, 0, duration());
  update({ playhead });
  const length = view.to - view.from;
  if (playhead < view.from || playhead > view.to) setView(playhead - 0.05 * length, length);
}

export function seek(time: number): void {
  movePlayhead(time);
  seeks.next(getState().playhead);
}
