// The open patch: its history, its plan, and which of its graphs is on the canvas.
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { edits, type Edit } from '../../graph-runtime/document/edits.ts';
import { PatchHistory } from '../../graph-runtime/document/history.ts';
import { emptyPatch, own, type Patch } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { preset } from '../../library/presets.ts';
import { placeAt, type Place } from '../edits/place.ts';
import { moveOn } from './messages.ts';
import { getState, update, type Origin, type State } from './store.ts';

let history = new PatchHistory(emptyPatch());
let opened = history.patch;
/** The patch as it was opened or last saved. */
let saved: { patch: Patch; text: string } | undefined;

/** A copy forgets the text that it was loaded from, so spacing and comments make no difference. */
const plainText = (patch: Patch): string => stringifyPatch({ ...patch });

function planned(state: State, patch: Patch, path: readonly string[], nodeSet: NodeSet = state.place.nodeSet): Place {
  const { recording, truth } = state;
  const audio = recording && { sampleRate: recording.sampleRate, open: () => [] };
  return placeAt(patch, nodeSet, planPatch(patch, nodeSet, { bindings: { audio, truth: truth?.annotation } }), path);
}

function show(change: Partial<State> = {}, path: readonly string[] = getState().place.path): void {
  const state = { ...getState(), ...change };
  const place = planned(state, history.patch, path);
  const selection = state.selection.filter((id) => own(place.graph.nodes, id));
  update({
    ...change,
    place,
    edited: saved?.text !== plainText(history.patch),
    undoLabel: history.undoLabel,
    redoLabel: history.redoLabel,
    selection: selection.length === state.selection.length ? state.selection : selection,
    wire: place.graph.wires.find(({ to }) => to === state.wire)?.to,
  });
}

/** Changes what the patch is bound to, and checks it again. */
export function rebind(change: Partial<State>): void {
  show(change);
}

export function useNodeSet(nodeSet: NodeSet, modules: State['modules']): void {
  update({ modules, place: planned(getState(), history.patch, getState().place.path, nodeSet) });
}

export function newId(): string {
  return `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
}

/** `unsaved` is for a draft, which differs from whatever it came from. */
export function openPatch(patch: Patch, origin: Omit<Origin, 'id'> & { id?: string }, unsaved = false): void {
  moveOn();
  history = new PatchHistory(patch);
  opened = patch;
  saved = unsaved ? undefined : { patch, text: plainText(patch) };
  const cleared = { selection: [], wire: undefined, probes: [], heat: undefined, iterations: [], overlay: undefined };
  show({ ...cleared, origin: { ...origin, id: origin.id ?? newId() } }, []);
}

export function patchAsOpened(): Patch {
  return opened;
}

export function openPreset(name: string): void {
  openPatch(preset(name), { name: `${name}.json`, preset: name });
}

/** The patch file's text. With every edit undone, that is the text that was opened. */
export function patchText(): string {
  return stringifyPatch(getState().edited || !saved ? history.patch : saved.patch);
}

export function markSaved(patch: Patch, origin: Origin): void {
  if (origin.id !== getState().origin.id) return;
  const text = plainText(patch);
  if (text !== saved?.text) saved = { patch, text };
  show({ origin });
}

/** Edits the graph on the canvas, or with `atTop` the patch's own. Edits in a row with the same `gesture` are undone as one. */
export function applyEdit(
  edit: Edit,
  options: { gesture?: unknown; then?: Partial<State>; atTop?: boolean } = {},
): void {
  moveOn();
  history.apply(edits.inside(options.atTop ? undefined : getState().place.body, edit), options.gesture);
  show(options.then);
}

export function undo(): void {
  moveOn();
  history.undo();
  show();
}

export function redo(): void {
  history.redo();
  show();
}

/** Puts a subpatch or loop on the canvas, by the ids of the nodes that lead to it. */
export function goTo(path: readonly string[], selection: readonly string[] = []): void {
  const { patch, nodeSet, plan } = getState().place;
  const place = placeAt(patch, nodeSet, plan, path);
  update({ place, selection: selection.filter((id) => own(place.graph.nodes, id)), wire: undefined });
}

/** Selects a node wherever it is, by its full id, `outer/inner`. */
export function revealNode(fullId: string): void {
  const ids = fullId.split('/');
  goTo(ids.slice(0, -1), ids.slice(-1));
}
