// All that the page shows, as one immutable value.
import { useLayoutEffect, useReducer, useRef } from 'preact/hooks';
import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
import type { AnnotationOptions } from '../../formats/annotations/index.ts';
import { emptyPatch, type Patch, type Position, type Wire } from '../../graph-runtime/document/patch.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import type { Loss } from '../../library/diagnosis/loss.ts';
import type { Exploration } from '../../library/experiments/explore/exploration.ts';
import { nodeSetWith } from '../../library/node-set.ts';
import type { AnnotatedNote, Annotation } from '../../music/measures/index.ts';
import type { Note } from '../../music/notes.ts';
import { placeAt, type Place } from '../edits/place.ts';
import type { DataSet, TrackOutcome } from '../experiment/track.ts';
import type { NodeModule } from '../files/node-modules.ts';
import { INITIAL_NOTES_STATE, type NotesState } from '../notes/notes-state.ts';
import type { Theme } from '../theme.ts';
import type { Judgement, RecordingInfo, Result, Span } from '../worker/protocol.ts';

/** Where the open patch came from. */
export interface Origin {
  /** New each time a patch is opened. It names the patch's draft. */
  readonly id: string;
  /** The file name to save it under. */
  readonly name: string;
  readonly preset?: string;
  /** The file that `pitchpatch edit` was given, and its revision when it was last read or written. */
  readonly file?: { readonly path: string; readonly revision: string };
}

export interface Recording extends RecordingInfo {
  readonly name: string;
  /** Absent for the demo. */
  readonly file?: File;
  /** Where it is to be found again after a reload. */
  readonly home: 'demo' | 'disk' | 'take' | 'server' | 'set';
  readonly channel?: number;
  /** Its name in the data set that it was opened from. */
  readonly track?: string;
}

export interface Truth {
  readonly name: string;
  readonly annotation: Annotation;
  /** Absent for the demo's truth. */
  readonly files?: readonly File[];
  readonly options: AnnotationOptions;
}

export interface Outcome {
  readonly result?: Result;
  readonly judgement?: Judgement;
}

export interface KeptResult {
  readonly id: string;
  readonly name: string;
  /** ISO 8601. */
  readonly time: string;
  readonly patch: Patch;
  /** By the ids of tracks. It grows as they are scored. */
  readonly outcomes: Map<string, TrackOutcome>;
}

export interface Search {
  readonly kind: 'calibrate' | 'explore';
  readonly label: string;
  readonly share: number;
  readonly messages: readonly string[];
  readonly isStopping?: boolean;
}

export interface Probe {
  /** An output, as `outer/inner.port`. */
  readonly address: string;
  readonly pinned: boolean;
}

export interface Message {
  readonly id: number;
  readonly kind: 'info' | 'result' | 'warning' | 'error';
  /** A later message on the same topic takes its place. */
  readonly topic?: string;
  /** By `performance.now`. */
  readonly time: number;
  readonly text: string;
  readonly actions?: readonly { readonly label: string; readonly run: () => void }[];
}

/** What the chosen node is for. */
export type PaletteIntent =
  | { readonly kind: 'add' }
  | { readonly kind: 'connect'; readonly address: string; readonly side: 'input' | 'output' }
  | { readonly kind: 'insert'; readonly wire: Wire }
  | { readonly kind: 'replace'; readonly id: string };

/** `screen` is in the window's pixels, and `spot` on the canvas. */
export type Overlay =
  | { readonly kind: 'gallery' | 'shortcuts' | 'export' | 'storage' | 'results' | 'explore' | 'name' }
  | { readonly kind: 'palette'; readonly intent: PaletteIntent; readonly screen: Position; readonly spot: Position }
  | { readonly kind: 'probe'; readonly address: string; readonly decibels: boolean; readonly column: number }
  | { readonly kind: 'menu'; readonly commands: readonly string[]; readonly screen: Position };

export interface State extends NotesState {
  /** The patch, its plan, and the graph that is on the canvas. */
  readonly place: Place;
  /** The user's node modules, as they are in `place.nodeSet`. */
  readonly modules: readonly NodeModule[];
  readonly origin: Origin;
  /** The patch differs from what was opened or last saved. */
  readonly edited: boolean;
  readonly undoLabel?: string;
  readonly redoLabel?: string;
  readonly selection: readonly string[];
  /** The selected wire, by the input at its end. */
  readonly wire?: string;

  readonly recording?: Recording;
  readonly truth?: Truth;
  /** The recording that is being read, and how far that has come. */
  readonly loading?: { readonly name: string; readonly share: number };
  /** The last complete results. They are out of date while `running`. */
  readonly current: Outcome;
  readonly running?: { readonly share: number; readonly early: readonly { span: Span; notes: readonly Note[] }[] };
  /** What went wrong while the patch ran. */
  readonly failures: readonly Problem[];
  readonly loss?: Loss;

  readonly dataSet?: DataSet;
  readonly listHidden: boolean;
  readonly results: readonly KeptResult[];
  /** The baseline: the one of the `results` that everything is compared with. */
  readonly kept?: KeptResult;
  readonly keptOutcome: Outcome;
  /** The one that the roll compares with the baseline, in place of the open patch. */
  readonly rival?: KeptResult;
  readonly rivalOutcome: Outcome;
  readonly search?: Search;
  readonly exploration?: Exploration & Pick<Search, 'messages'>;

  readonly probes: readonly Probe[];
  /** The wire that is drawn over time. `column` chooses among the columns of a table. */
  readonly heat?: { readonly address: string; readonly column: number };
  /** The iteration that probes show, for each depth of loop. */
  readonly iterations: readonly number[];

  readonly view: Span;
  /** The piano roll's lowest and highest note, once the user has zoomed it. */
  readonly pitchView?: readonly [number, number];
  readonly playhead: number;
  readonly region?: Span;
  readonly playing: boolean;
  /** The patch listens to an input device, and the recording waits. */
  readonly live: boolean;
  readonly listen: 'source' | 'result' | 'both' | 'kept';
  readonly layer: 'notes' | 'frames' | 'differences';
  /** The error that was last jumped to. It is marked while the playhead stays there. */
  readonly marked?: AnnotatedNote & { readonly playhead: number };
  readonly spectrogram: boolean;

  /** What the browser's storage did not take, and how many writes to it are under way. */
  readonly unstored: readonly { readonly address: string; readonly label: string }[];
  readonly storing: number;

  readonly theme: Theme;
  readonly messages: readonly Message[];
  readonly overlay?: Overlay;
}

function initialState(): State {
  const [patch, nodeSet] = [emptyPatch(), nodeSetWith()];
  return {
    ...INITIAL_NOTES_STATE,
    place: placeAt(patch, nodeSet, planPatch(patch, nodeSet), []),
    origin: { id: '', name: 'patch.json' },
    edited: false,
    selection: [],
    current: {},
    failures: [],
    modules: [],
    listHidden: false,
    results: [],
    keptOutcome: {},
    rivalOutcome: {},
    probes: [],
    iterations: [],
    view: { from: 0, to: 1 },
    playhead: 0,
    playing: false,
    live: false,
    listen: 'source',
    layer: 'notes',
    spectrogram: true,
    unstored: [],
    storing: 0,
    theme: 'dark',
    messages: [],
  };
}

let latest = initialState();
const states = new BehaviorSubject(latest);
let announcing = false;

export function getState(): State {
  return latest;
}

/** A subscriber may update in its turn. Everyone then hears of that afterwards, so nobody ends on an older state. */
export function update(change: Partial<State>): void {
  latest = { ...latest, ...change };
  if (announcing) return;
  announcing = true;
  try {
    while (states.value !== latest) states.next(latest);
  } finally {
    announcing = false;
  }
}

function sameMembers(a: object, b: object): boolean {
  return Object.entries(a).every(([key, value]) => Object.is(value, (b as Record<string, unknown>)[key]));
}

/** Some members of the state, now and whenever one of them changes. */
export function watch<Part extends object>(select: (state: State) => Part): Observable<Part> {
  return states.pipe(map(select), distinctUntilChanged<Part>(sameMembers));
}

/** The same for a component, which is drawn again when one of them changes. */
export function useStore<Part extends object>(select: (state: State) => Part): Part {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const part = select(latest);
  const shown = useRef({ select, part });
  shown.current = { select, part };
  useLayoutEffect(() => {
    const subscription = states.subscribe((state) => {
      if (!sameMembers(shown.current.select(state), shown.current.part)) redraw(undefined);
    });
    return () => subscription.unsubscribe();
  }, []);
  return part;
}
