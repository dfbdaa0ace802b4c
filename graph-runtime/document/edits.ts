import { castDraft, produce, type Draft } from 'immer';
import type { ParamValue } from '../declare/param.ts';
import { PatchError, quote, suggest } from '../errors.ts';
import { own, splitAddress, type Graph, type Patch, type PatchNode, type Position } from './patch.ts';
import { ID_RULE, isValidId } from './schema.ts';

/** A named change to a patch. It keeps the file well formed; whether the result can run is for the check to say. */
export interface Edit {
  readonly label: string;
  /** `graph` is the patch itself, or the subpatch that `edits.inside` chose. */
  apply(graph: Draft<Graph>, patch: Draft<Patch>): void;
}

function nodeOf(graph: Draft<Graph>, id: string): Draft<PatchNode> {
  const node = own(graph.nodes, id);
  if (!node) throw new PatchError(`There is no node ${quote(id)}.${suggest(id, Object.keys(graph.nodes))}`);
  return node;
}

function checkName(name: string): void {
  if (!isValidId(name)) throw new PatchError(`The name ${quote(name)} ${ID_RULE}.`);
}

function checkNewId(graph: Draft<Graph>, id: string): void {
  checkName(id);
  if (own(graph.nodes, id)) throw new PatchError(`There is already a node ${quote(id)}.`);
}

function checkAddress(graph: Draft<Graph>, address: string): void {
  const [id, member] = splitAddress(address);
  if (!isValidId(member)) throw new PatchError(`${quote(address)} must be a node, a dot and a name.`);
  nodeOf(graph, id);
}

function checkParam(name: string, value: ParamValue): void {
  checkName(name);
  if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value)) {
    throw new PatchError(`Parameter ${quote(name)} must be a number, text, true or false, but is ${quote(value)}.`);
  }
}

/**
 * A copy with keys renamed, or dropped where `rename` gives nothing; `undefined` if none is left. Replacing a whole
 * record lets undo restore the order of its keys, which undoing a `delete` would not.
 */
function mapKeys<Value>(
  record: Record<string, Value> | undefined,
  rename: (key: string) => string | undefined,
): Record<string, Value> | undefined {
  const entries = Object.entries(record ?? {}).flatMap(([key, value]) => {
    const name = rename(key);
    return name === undefined ? [] : [[name, value] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function without<Value>(record: Record<string, Value> | undefined, name: string): Record<string, Value> | undefined {
  return mapKeys(record, (key) => (key === name ? undefined : key));
}

function setOrDelete<Target, Key extends keyof Target>(target: Target, key: Key, value: Target[Key] | undefined): void {
  if (value === undefined) delete target[key];
  else target[key] = value;
}

/** Renames or removes the members of groups. A group goes with its last member. */
function mapGrouped(graph: Draft<Graph>, rename: (id: string) => string | undefined): void {
  const groups = (graph.groups ?? [])
    .map(({ title, nodes }) => ({ title, nodes: nodes.flatMap((id) => rename(id) ?? []) }))
    .filter(({ nodes }) => nodes.length > 0);
  setOrDelete(graph, 'groups', groups.length > 0 ? groups : undefined);
}

/** Renames or removes nodes in everything that refers to them. */
function mapIds(graph: Draft<Graph>, rename: (id: string) => string | undefined): void {
  const mapAddress = (address: string): string[] => {
    const [id, member] = splitAddress(address);
    const renamed = rename(id);
    return renamed === undefined ? [] : [`${renamed}.${member}`];
  };
  graph.nodes = mapKeys(graph.nodes, rename) ?? {};
  graph.wires = graph.wires.flatMap((wire) => {
    const [[from], [to]] = [mapAddress(wire.from), mapAddress(wire.to)];
    return from && to ? [{ from, to }] : [];
  });
  setOrDelete(graph, 'layout', mapKeys(graph.layout, rename));
  mapGrouped(graph, rename);
  const controls = Object.entries(graph.controls ?? {})
    .map(([name, targets]) => [name, targets.flatMap(mapAddress)] as const)
    .filter(([, targets]) => targets.length > 0);
  setOrDelete(graph, 'controls', controls.length > 0 ? Object.fromEntries(controls) : undefined);
}

/** Changes a subpatch. If that takes controls from it, the values and controls outside that use them go too. */
function keepingHoldersValid(name: string, patch: Draft<Patch>, change: () => void): void {
  const controlsNow = (): string[] => Object.keys(own(patch.subpatches, name)?.controls ?? {});
  const before = controlsNow();
  change();
  const lost = before.filter((control) => !controlsNow().includes(control));
  if (lost.length === 0) return;
  const forget = (graph: Draft<Graph>): void => {
    const isLost = (id: string, param: string): boolean => own(graph.nodes, id)?.body === name && lost.includes(param);
    for (const [id, node] of Object.entries(graph.nodes)) {
      if (node.body !== name) continue;
      setOrDelete(
        node,
        'params',
        mapKeys(node.params, (param) => (isLost(id, param) ? undefined : param)),
      );
    }
    for (const [control, targets] of Object.entries(graph.controls ?? {})) {
      const left = targets.filter((target) => !isLost(...splitAddress(target)));
      if (left.length === 0) setOrDelete(graph, 'controls', without(graph.controls, control));
      else if (left.length < targets.length && graph.controls) graph.controls[control] = left;
    }
  };
  forget(patch);
  for (const [outer, graph] of Object.entries(patch.subpatches ?? {}))
    keepingHoldersValid(outer, patch, () => forget(graph));
}

function named(label: string, apply: Edit['apply']): Edit {
  return { label, apply };
}

/** The operations on a patch. Give them to `editPatch`, or to a `PatchHistory` for undo. */
export const edits = {
  addNode: (id: string, type: string, params: Readonly<Record<string, ParamValue>> = {}): Edit =>
    named(`Add ${id}`, (graph) => {
      checkNewId(graph, id);
      for (const [name, value] of Object.entries(params)) checkParam(name, value);
      graph.nodes[id] = Object.keys(params).length > 0 ? { type, params: { ...params } } : { type };
    }),

  /** Its wires, position and controls go with it. */
  removeNode: (id: string): Edit =>
    named(`Remove ${id}`, (graph) => {
      nodeOf(graph, id);
      mapIds(graph, (other) => (other === id ? undefined : other));
    }),

  renameNode: (id: string, newId: string): Edit =>
    named(`Rename ${id}`, (graph) => {
      nodeOf(graph, id);
      if (newId === id) return;
      checkNewId(graph, newId);
      mapIds(graph, (other) => (other === id ? newId : other));
    }),

  /** Changes a node's type and parameters, and keeps its wires. */
  replaceNode: (id: string, type: string, params: Readonly<Record<string, ParamValue>> = {}): Edit =>
    named(`Replace ${id}`, (graph) => {
      nodeOf(graph, id);
      for (const [name, value] of Object.entries(params)) checkParam(name, value);
      graph.nodes[id] = Object.keys(params).length > 0 ? { type, params: { ...params } } : { type };
    }),

  /** `undefined` restores the default. */
  setParam: (id: string, name: string, value: ParamValue | undefined): Edit =>
    named(`Set ${id}.${name}`, (graph) => {
      const node = nodeOf(graph, id);
      if (value === undefined) {
        if (own(node.params, name) !== undefined) setOrDelete(node, 'params', without(node.params, name));
        return;
      }
      checkParam(name, value);
      (node.params ??= {})[name] = value;
    }),

  setBypass: (id: string, bypass: boolean): Edit =>
    named(`Bypass ${id}`, (graph) => setOrDelete(nodeOf(graph, id), 'bypass', bypass || undefined)),

  setNote: (id: string, note: string): Edit =>
    named(`Annotate ${id}`, (graph) => setOrDelete(nodeOf(graph, id), 'note', note || undefined)),

  moveNode: (id: string, [x, y]: Position): Edit =>
    named(`Move ${id}`, (graph) => {
      nodeOf(graph, id);
      if (!Number.isFinite(x + y)) throw new PatchError(`The position of ${quote(id)} must be two numbers.`);
      const old = own(graph.layout, id);
      if (old?.[0] !== Math.round(x) || old[1] !== Math.round(y)) {
        (graph.layout ??= {})[id] = [Math.round(x), Math.round(y)];
      }
    }),

  /** Moves nodes into the group with this title, which is made if need be. No title takes them out of their groups. */
  setGroup: (ids: readonly string[], title: string): Edit =>
    named(title ? `Group as ${title}` : 'Ungroup', (graph) => {
      for (const id of ids) nodeOf(graph, id);
      mapGrouped(graph, (id) => (ids.includes(id) ? undefined : id));
      if (!title || ids.length === 0) return;
      const group = graph.groups?.find((other) => other.title === title);
      if (group) group.nodes.push(...ids);
      else (graph.groups ??= []).push({ title, nodes: [...ids] });
    }),

  /** Takes the place of any wire that already ends at `to`. */
  connect: (from: string, to: string): Edit =>
    named(`Connect ${from} to ${to}`, (graph) => {
      checkAddress(graph, from);
      checkAddress(graph, to);
      const wire = graph.wires.find((other) => other.to === to);
      if (wire) wire.from = from;
      else graph.wires.push({ from, to });
    }),

  disconnect: (to: string): Edit =>
    named(`Disconnect ${to}`, (graph) => {
      if (graph.wires.some((wire) => wire.to === to)) graph.wires = graph.wires.filter((wire) => wire.to !== to);
    }),

  describe: (text: { readonly title?: string; readonly description?: string }): Edit =>
    named('Describe the patch', (graph) => {
      for (const key of ['title', 'description'] as const) {
        if (text[key] !== undefined) setOrDelete(graph, key, text[key] || undefined);
      }
    }),

  /** Exposes parameters (`node.param`) under one name. No targets removes the control. */
  setControl: (name: string, targets: readonly string[]): Edit =>
    named(`Expose ${name}`, (graph) => {
      checkName(name);
      for (const target of targets) checkAddress(graph, target);
      if (targets.length > 0) (graph.controls ??= {})[name] = [...targets];
      else setOrDelete(graph, 'controls', without(graph.controls, name));
    }),

  /** Stores a body for `subpatch` and `loop` nodes. `undefined` removes it. */
  setSubpatch: (name: string, body: Graph | undefined): Edit =>
    named(`Define ${name}`, (_, patch) => {
      checkName(name);
      if (!body) return setOrDelete(patch, 'subpatches', without(patch.subpatches, name));
      // A whole patch may serve as a body, so only a graph's own fields are taken.
      const { title, description, controls, nodes, wires, layout, groups } = body;
      const copy = JSON.parse(JSON.stringify({ title, description, controls, nodes, wires, layout, groups })) as Graph;
      (patch.subpatches ??= {})[name] = castDraft(copy);
    }),

  /** Chooses the body of a `subpatch` or `loop` node. */
  setBody: (id: string, name: string): Edit =>
    named(`Set the body of ${id}`, (graph) => {
      checkName(name);
      nodeOf(graph, id).body = name;
    }),

  /** Makes an edit in a subpatch's body, or at the top level if `name` is `undefined`. */
  inside: (name: string | undefined, edit: Edit): Edit =>
    named(edit.label, (_, patch) => {
      if (name === undefined) return edit.apply(patch, patch);
      const body = own(patch.subpatches, name);
      if (body) return keepingHoldersValid(name, patch, () => edit.apply(body, patch));
      throw new PatchError(`There is no subpatch ${quote(name)}.${suggest(name, Object.keys(patch.subpatches ?? {}))}`);
    }),

  /** Several edits as one step. */
  together: (label: string, steps: readonly Edit[]): Edit =>
    named(label, (graph, patch) => steps.forEach((step) => step.apply(graph, patch))),
};

/** Gives a new patch and leaves the old one as it was. */
export function editPatch(patch: Patch, ...steps: readonly Edit[]): Patch {
  return produce(patch, (draft) => steps.forEach((step) => step.apply(draft, draft)));
}

/** `wanted`, or else `wanted-2`, `wanted-3` and so on. */
export function freshName(wanted: string, taken: object | undefined): string {
  let name = wanted;
  for (let count = 2; Object.hasOwn(taken ?? {}, name); count++) name = `${wanted.slice(0, 90)}-${count}`;
  return name;
}
