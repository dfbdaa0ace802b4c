// What the live panel shows. It changes many times a second, so it is kept apart from the editor's store.
import { animationFrameScheduler, auditTime, BehaviorSubject, distinctUntilChanged, map } from 'rxjs';
import { useStream } from '../widgets/hooks.ts';
import { EMPTY_HISTORY, type History } from './history.ts';

export interface Choice {
  readonly id: string;
  readonly name: string;
}

export interface LiveState {
  /** The input that is open. Without it or a `fault`, one is being opened. */
  readonly input?: { readonly deviceId: string; readonly sampleRate: number };
  /** Why nothing is heard. */
  readonly fault?: string;
  readonly history: History;
  /** Seconds, while a take is recorded. */
  readonly takeLength?: number;
  readonly lastTake?: File;
  /** Absent until the user has allowed MIDI. */
  readonly midiPorts?: readonly Choice[];
  readonly midiPort?: string;
}

const states = new BehaviorSubject<LiveState>({ history: EMPTY_HISTORY });

export function getLive(): LiveState {
  return states.value;
}

export function updateLive(change: Partial<LiveState>): void {
  states.next({ ...states.value, ...change });
}

/** One part of the state, for a component. It is drawn again at most once for each frame of the screen. */
export function useLive<Part>(select: (state: LiveState) => Part): Part {
  useStream(
    () =>
      states.pipe(
        map(select),
        distinctUntilChanged(),
        auditTime(0, animationFrameScheduler),
        map((part) => [part]),
      ),
    [],
  );
  return select(states.value);
}
