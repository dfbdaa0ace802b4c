// What the user can do to the graph on the canvas.
import { edits, type Edit } from '../../graph-runtime/document/edits.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import { own, type Patch, type Position, type Wire } from '../../graph-runtime/document/patch.ts';
import { stringifyPatch } from '../../graph-runtime/document/save.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { bodyOf } from '../../graph-runtime/plan/describe-node.ts';
import { stepsBehind } from '../../graph-runtime/plan/plan.ts';
import { resultTaps } from '../../library/results.ts';
import { scalesOf } from '../../library/scales/scales.ts';
import { counted } from '../../library/wording.ts';
import { currentCanvas } from '../canvas/current.ts';
import { boundsOf, freeSpot, GRID, portOffset, type Box } from '../canvas/geometry.ts';
import { shapeOf } from '../canvas/node-shape.ts';
import { positionsIn, sceneOf, tidyLayout } from '../canvas/scene.ts';
import { fragmentOf, paste, removeNodes, type Positions } from '../edits/fragment.ts';
import { groupNodes } from '../edits/group.ts';
import { PRESET_FAMILY, type Offer } from '../edits/offers.ts';
import { inputAt, outputAt, placeAt, sortedAt } from '../edits/place.ts';
import { retimeInputs } from '../edits/retime.ts';
import { fittingPort, insertIntoWire, portsInWire, replaceNode } from '../edits/rewire.ts';
import { offerCalibration } from '../experiment/search.ts';
import { applyEdit, goTo, revealNode } from '../state/document.ts';
import { tellOn } from '../state/messages.ts';
import { getState, update, type PaletteIntent } from '../state/store.ts';

const movesTo = (positions: Positions): Edit[] => Object.entries(positions).map(([id, at]) => edits.moveNode(id, at));

/**
 * An edit that must leave the other nodes where they are. A graph with no layout of its own gets the one on screen, in
 * the same step. With `reflow`, such a graph stays without one and makes room by itself.
 */
export function changeGraph(
  edit: Edit,
  options: { select?: readonly string[]; reflow?: boolean; gesture?: unknown } = {},
): void {
  const { select, reflow, gesture } = options;
  const { layout } = getState().place.graph;
  const forget: Edit = { label: '', apply: (graph) => void delete graph.layout };
  const steps = reflow && !layout ? [edit, forget] : [...movesTo(positionsIn(currentCanvas().view.scene)), edit];
  applyEdit(edits.together(edit.label, steps), { gesture, then: select && { selection: select, wire: undefined } });
}

export function moveNodes(positions: Positions, gesture?: unknown): void {
  const ids = Object.keys(positions);
  changeGraph(edits.together(`Move ${ids.length === 1 ? ids[0] : counted(ids.length, 'node')}`, movesTo(positions)), {
    gesture,
  });
}

function boxesBesides(ids: readonly string[] = []): Box[] {
  return [...currentCanvas().view.scene.nodes.values()].filter(({ id }) => !ids.includes(id));
}

function selectedBox(): Box {
  const { nodes } = currentCanvas().view.scene;
  return boundsOf(getState().selection.flatMap((id) => nodes.get(id) ?? []));
}

export function openPalette(intent: PaletteIntent, spot: Position = currentCanvas().spot): void {
  update({ overlay: { kind: 'palette', intent, spot, screen: currentCanvas().view.screenOf(spot) } });
}

/** Whether a threshold that follows the scale of its input lies in this node or after it. */
function feedsThreshold(id: string): boolean {
  const { patch, nodeSet, plan, prefix } = getState().place;
  const isOfNode = (path: string): boolean => `${path}/`.startsWith(`${prefix}${id}/`) || prefix.startsWith(`${path}/`);
  return scalesOf(patch, nodeSet, plan, resultTaps(plan)).some(
    ({ stage, tap, typical }) =>
      !typical && (isOfNode(stage.path) || stepsBehind(plan.steps, [tap]).some((step) => isOfNode(step.id))),
  );
}

function tellOfReplacing(name: string, id: string, lost: readonly Wire[]): void {
  const wires = lost.map(({ from, to }) => `${from} → ${to}`).join(', ');
  tellOn('replacing', 'info', wires && `${name} has no port for ${wires}.`);
  offerCalibration(feedsThreshold(id) ? `The thresholds were set for the stage that ${name} replaces.` : '');
}

/** Puts `retime` before those inputs of a node, anywhere in the patch, that need it. */
export function alignInputs(fullId: string): void {
  revealNode(fullId);
  const { place, selection } = getState();
  const { edit, ids } = retimeInputs(place, selection[0]);
  const { x, y } = selectedBox();
  const boxes = boxesBesides();
  const moves = ids.map((id) => {
    const size = shapeOf(place, id, { type: 'retime' }, place.nodeSet.nodes.get('retime'));
    const spot = freeSpot({ ...size, x: x - size.width - 4 * GRID, y }, boxes);
    boxes.push({ ...size, x: spot[0], y: spot[1] });
    return edits.moveNode(id, spot);
  });
  changeGraph(edits.together(edit.label, [edit, ...moves]), { reflow: true });
}

/** Adds what was chosen in the palette, and wires it as the intent says. */
export function takeOffer(offer: Offer, intent: PaletteIntent, [x, y]: Position): void {
  const { place } = getState();
  const { name, declared, fragment } = offer;
  const size = shapeOf({ ...place, graph: fragment }, name, fragment.nodes[name], declared);
  if (intent.kind === 'replace') {
    const { edit, id, lost } = replaceNode(place, intent.id, offer);
    changeGraph(edit, { select: [id], reflow: true });
    return tellOfReplacing(name, id, lost);
  }
  const isBefore = intent.kind === 'connect' && intent.side === 'input';
  const left = x - (isBefore ? size.width : intent.kind === 'insert' ? size.width / 2 : 0);
  const wanted = { ...size, x: left, y: y - (intent.kind === 'add' ? 0 : portOffset(0)) };
  const { edit, ids } = paste(place, fragment, { [name]: freeSpot(wanted, boxesBesides()) });
  const [steps, id] = [[edit], ids[0]];
  if (intent.kind === 'insert') {
    const ports = portsInWire(place, intent.wire, declared);
    if (ports) steps.push(insertIntoWire(intent.wire, id, ports));
  } else if (intent.kind === 'connect' && isBefore) {
    steps.push(edits.connect(`${id}.${fittingPort(declared.outputs, inputAt(place, intent.address))}`, intent.address));
  } else if (intent.kind === 'connect') {
    steps.push(edits.connect(intent.address, `${id}.${fittingPort(declared.inputs, outputAt(place, intent.address))}`));
  }
  const input = Object.keys(place.graph.nodes).find((other) => place.graph.nodes[other].type === 'audio-in');
  if (offer.family === PRESET_FAMILY && input !== undefined && (intent.kind === 'add' || isBefore))
    steps.push(...Object.keys(declared.inputs).map((port) => edits.connect(`${input}.audio`, `${id}.${port}`)));
  changeGraph(edits.together(`Add ${id}`, steps), { select: ids, reflow: intent.kind === 'insert' });
  if (name === 'comment') focusField('text');
}

/** Waits for the inspector to be drawn. */
export function focusField(name: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLInputElement>(`.sidebar [name="${name}"]`)?.select());
}

/** Gives false if the side panel has nothing to take the focus. */
export function focusParameters(): boolean {
  const [first] = ['.parameter :is(input, select, textarea)', 'input'].flatMap(
    (selector) => document.querySelector<HTMLElement>(`.inspector ${selector}`) ?? [],
  );
  first?.focus();
  return first !== undefined;
}

/** Chooses the next node, in the order in which the signal meets them. */
export function stepThroughNodes(direction: 1 | -1): void {
  const { place, selection } = getState();
  const ids = [...new Set([...sortedAt(place).order, ...Object.keys(place.graph.nodes)])];
  const at = ids.indexOf(selection[0]);
  if (ids.length > 0)
    update({
      selection: [ids.at(at < 0 ? Math.min(0, direction) : (at + direction) % ids.length) ?? ''],
      wire: undefined,
    });
  currentCanvas().view.canvas.focus();
}

/** Enters a subpatch or loop, edits a comment, and otherwise goes to the node's name. */
export function openNode(id: string): void {
  const { graph, patch, path } = getState().place;
  if (bodyOf(graph.nodes[id], patch)) return goTo([...path, id]);
  update({ selection: [id] });
  focusField(graph.nodes[id].type === 'comment' ? 'text' : 'node-id');
}

export function deleteSelection(): void {
  const { place, selection, wire } = getState();
  changeGraph(wire === undefined ? removeNodes(place, selection) : edits.disconnect(wire));
}

function selectedFragment(): Patch {
  const { place, selection } = getState();
  return fragmentOf(place, selection, positionsIn(currentCanvas().view.scene));
}

export function selectionText(): string {
  return stringifyPatch(selectedFragment());
}

function pasteAt(fragment: Patch, [x, y]: Position, label: string): void {
  const { place } = getState();
  const scene = sceneOf(placeAt(fragment, place.nodeSet, place.plan, []), currentCanvas().view.room);
  const bounds = boundsOf([...scene.nodes.values()]);
  const [left, top] = freeSpot({ ...bounds, x, y }, boxesBesides());
  const positions = [...scene.nodes].map(
    ([id, node]) => [id, [node.x - bounds.x + left, node.y - bounds.y + top]] as const,
  );
  const { edit, ids } = paste(place, fragment, Object.fromEntries(positions));
  changeGraph({ ...edit, label }, { select: ids });
  currentCanvas().view.reveal(selectedBox());
}

export function pasteText(text: string): void {
  if (!text.includes('pitchpatch')) throw new InputError('The clipboard holds no nodes.');
  pasteAt(parsePatch(text), currentCanvas().spot, 'Paste');
}

export function duplicateSelection(): void {
  const { x, y, height } = selectedBox();
  pasteAt(selectedFragment(), [x, y + height + 16], 'Duplicate');
}

export function groupSelection(): void {
  const { place, selection } = getState();
  const { edit, id } = groupNodes(place, selection);
  const move = edits.moveNode(id, freeSpot({ ...selectedBox(), width: 140, height: 80 }, boxesBesides(selection)));
  changeGraph(edits.together(edit.label, [edit, move]), { select: [id], reflow: true });
}

export function toggleBypass(): void {
  const { place, selection } = getState();
  const bypass = !selection.every((id) => own(place.graph.nodes, id)?.bypass);
  const steps = selection.map((id) => edits.setBypass(id, bypass));
  applyEdit(edits.together(steps.length === 1 ? steps[0].label : 'Bypass', steps));
}

export function tidy(): void {
  const canvas = currentCanvas();
  applyEdit(edits.together('Tidy the layout', movesTo(tidyLayout(getState().place, canvas.view.room))));
  canvas.fit();
}

/** A run of nudges of one selection is one step to undo. */
export function nudge(across: number, down: number): void {
  const { selection } = getState();
  const positions = positionsIn(currentCanvas().view.scene);
  const moved = selection.map((id) => [id, [positions[id][0] + across, positions[id][1] + down]] as const);
  moveNodes(Object.fromEntries(moved), `nudge ${selection.join()}`);
}
