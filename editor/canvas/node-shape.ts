// A node's labels and size.
import type { AnyNode } from '../../graph-runtime/declare/node-set.ts';
import type { Port } from '../../graph-runtime/declare/port.ts';
import { own, splitAddress, type PatchNode } from '../../graph-runtime/document/patch.ts';
import { holdsBody } from '../../graph-runtime/plan/describe-node.ts';
import { outputAt, wiresOf, type Place } from '../edits/place.ts';
import { clamp, shortNumber } from '../plots/numbers.ts';
import { NODE, snapUp, type Size } from './geometry.ts';
import { FONTS, widthOfText, wrapText } from './text.ts';

export type Side = 'input' | 'output';

export interface PortShape {
  /** `node.port`. */
  readonly address: string;
  readonly side: Side;
  readonly row: number;
  readonly label: string;
  /** What it carries now. Absent if that could still be one of several. */
  readonly type?: string;
  /** Absent on a node of unknown type, which shows the ports that its wires name. */
  readonly declared?: Port;
  readonly wired: boolean;
}

export interface NodeShape extends Size {
  readonly id: string;
  readonly node: PatchNode;
  readonly declared?: AnyNode;
  readonly inputs: readonly PortShape[];
  readonly outputs: readonly PortShape[];
  /** Its type, or if its id already says that, the first parameter that is set. */
  readonly summary: string;
  /** The text of a comment. */
  readonly lines?: readonly string[];
}

const COMMENT = { width: 240, line: 18, mostLines: 40 } as const;
/** Room for the mark of a subpatch or loop. */
export const MARK_WIDTH = 16;

/** A port shows its type, unless its name says more: `tonalness` on a spectrum. */
function labelOf(name: string, type: string | undefined): string {
  if (type === undefined) return name;
  if (name.length === 1) return `${name}: ${type}`;
  return name === 'in' || name === 'out' || type.includes(name) ? type : name;
}

function summaryOf(id: string, node: PatchNode): string {
  const kind = node.body ?? node.type;
  if (kind !== id) return kind;
  const [name, value] = Object.entries(node.params ?? {}).find(([, set]) => String(set).length < 30) ?? [];
  const text = typeof value === 'number' ? shortNumber(value) : String(value);
  return name === undefined ? '' : name === id || typeof value === 'string' ? text : `${name} ${text}`;
}

function commentShape(id: string, node: PatchNode): NodeShape {
  const text = String(own(node.params, 'text') ?? '') || 'Comment';
  const lines = wrapText(text, FONTS.comment, COMMENT.width - 2 * NODE.padding, COMMENT.mostLines);
  const width = snapUp(Math.max(...lines.map((line) => widthOfText(line, FONTS.comment))) + 2 * NODE.padding);
  return { id, node, inputs: [], outputs: [], summary: '', lines, width, height: lines.length * COMMENT.line + 14 };
}

/** `place` need not hold the node yet, so that one can be measured before it is added. */
export function shapeOf(place: Place, id: string, node: PatchNode, declared: AnyNode | undefined): NodeShape {
  if (node.type === 'comment') return { ...commentShape(id, node), declared };
  const wires = wiresOf(place.graph, id);
  const portsOn = (side: Side): PortShape[] => {
    const ends = wires
      .map((wire) => (side === 'input' ? wire.to : wire.from))
      .filter((end) => end.startsWith(`${id}.`));
    const ports = declared?.[`${side}s`] ?? {};
    // Of a run of spare inputs, such as c to f, only the first shows.
    const isSpare = (name = ''): boolean =>
      name.length === 1 && ports[name].optional && !ends.includes(`${id}.${name}`);
    const shown = Object.keys(ports).filter((name, at, names) => !(isSpare(name) && isSpare(names[at - 1])));
    return [...new Set([...shown, ...ends.map((end) => splitAddress(end)[1])])].map((name, row) => {
      const [address, port] = [`${id}.${name}`, own(ports, name)];
      const source = side === 'output' ? address : wires.find(({ to }) => to === address)?.from;
      const types = (port?.types.length !== 1 && source !== undefined ? outputAt(place, source) : undefined) ?? port;
      const type = types?.types.length === 1 ? types.types[0].name : undefined;
      return { address, side, row, type, label: labelOf(name, type), declared: port, wired: ends.includes(address) };
    });
  };
  const [inputs, outputs] = [portsOn('input'), portsOn('output')];
  const rows = Math.max(1, inputs.length, outputs.length);
  const labelWidth = (port?: PortShape): number => (port ? widthOfText(port.label, FONTS.port) : 0);
  const widths = Array.from({ length: rows }, (_, row) => labelWidth(inputs[row]) + labelWidth(outputs[row]) + 6);
  const kind = node.body ?? node.type;
  if (kind !== id) widths.push(widthOfText(`${kind}  40%`, FONTS.footer));
  const titleWidth = widthOfText(id, FONTS.title) + (holdsBody(node) ? MARK_WIDTH : 0);
  return {
    id,
    node,
    declared,
    inputs,
    outputs,
    summary: summaryOf(id, node),
    width: clamp(snapUp(Math.max(titleWidth, ...widths) + 2 * NODE.padding - 2), NODE.narrowest, NODE.widest),
    height: NODE.header + rows * NODE.row + NODE.footer + 2,
  };
}
