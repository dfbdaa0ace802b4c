// How nodes and wires look. litegraph decides what is drawn, where and in what order.
import type { Position } from '../../graph-runtime/document/patch.ts';
import type { Problem } from '../../graph-runtime/errors.ts';
import { holdsBody } from '../../graph-runtime/plan/describe-node.ts';
import { COLOURS, colourOfType } from '../theme.ts';
import { NODE, portOffset } from './geometry.ts';
import { MARK_WIDTH, type NodeShape, type PortShape } from './node-shape.ts';
import { fitText, FONTS, widthOfText, wrapText } from './text.ts';

type Context = CanvasRenderingContext2D;

export interface NodeLook {
  readonly selected: boolean;
  readonly hovered: boolean;
  /** It cannot run, because of something upstream. */
  readonly blocked: boolean;
  readonly problem?: Problem;
  /** Its share of the patch's time. */
  readonly share?: number;
  /** While a wire is dragged, whether each port would take it. */
  readonly accepts?: (port: PortShape) => boolean;
  readonly isProbed: (port: PortShape) => boolean;
}

const RADIUS = 6;
const CORNER = 9;
const ARROW_SPACING = 340;

function write(context: Context, text: string, font: string, colour: string, [x, y]: Position, right = false): void {
  context.font = font;
  context.fillStyle = colour;
  context.textAlign = right ? 'right' : 'left';
  context.textBaseline = 'middle';
  context.fillText(text, x, y);
}

function rounded(
  context: Context,
  x: number,
  y: number,
  width: number,
  height: number,
  radii: number | number[],
): void {
  context.beginPath();
  context.roundRect(x, y, width, height, radii);
}

function circle(context: Context, x: number, y: number, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function drawPort(context: Context, shape: NodeShape, port: PortShape, look: NodeLook): void {
  const isInput = port.side === 'input';
  const [x, y] = [isInput ? 0 : shape.width, portOffset(port.row)];
  const colour = colourOfType(port.type);
  const accepts = look.accepts?.(port);
  const opposite = (isInput ? shape.outputs : shape.inputs).at(port.row);
  const whole = shape.width - 2 * NODE.padding + 2;
  const room = opposite ? Math.max(whole / 2, whole - widthOfText(opposite.label, FONTS.port)) : whole;
  context.save();
  if (accepts === false) context.globalAlpha *= 0.25;
  const labelX = isInput ? NODE.padding - 1 : shape.width - NODE.padding + 1;
  write(context, fitText(port.label, FONTS.port, room), FONTS.port, colour, [labelX, y + 0.5], !isInput);
  context.strokeStyle = colour;
  context.lineWidth = 1.5;
  context.fillStyle = port.wired ? colour : COLOURS.ground;
  circle(context, x, y, port.declared?.optional && !port.wired ? 2.8 : 3.8);
  context.fill();
  context.stroke();
  if (accepts ?? look.isProbed(port)) {
    circle(context, x, y, 7);
    context.stroke();
  }
  context.restore();
}

/** Two frames for a subpatch, and a turning arrow for a loop. */
function drawMark(context: Context, type: string, x: number): void {
  context.strokeStyle = COLOURS.muted;
  context.lineWidth = 1.2;
  const path = type === 'loop' ? 'M9.3 3.5A4.5 4.5 0 1 0 10 6.5M10 .5v3.5H6.5' : 'M.5 3.5h7v7h-7zM3.5 3.5v-3h7v7h-3';
  context.save();
  context.translate(x, 6.5);
  context.stroke(new Path2D(path));
  context.restore();
}

function drawComment(context: Context, { lines = [], width, height }: NodeShape, look: NodeLook): void {
  rounded(context, 0, 0, width, height, RADIUS);
  context.fillStyle = `${COLOURS.warning}12`;
  context.fill();
  context.strokeStyle = look.selected ? COLOURS.accent : `${COLOURS.warning}40`;
  context.lineWidth = look.selected ? 2 : 1;
  context.stroke();
  lines.forEach((line, at) => write(context, line, FONTS.comment, COLOURS.soft, [NODE.padding, 16 + 18 * at]));
}

function outlineOf({ selected, problem, hovered }: NodeLook): string {
  if (selected) return COLOURS.accent;
  if (problem) return problem.unwired ? COLOURS.warning : COLOURS.error;
  return hovered ? COLOURS.muted : COLOURS.strongLine;
}

export function drawNode(context: Context, shape: NodeShape, look: NodeLook): void {
  if (shape.lines) return drawComment(context, shape, look);
  const { id, node, width, height } = shape;
  const { problem, share = 0 } = look;
  rounded(context, 0, 0, width, height, RADIUS);
  context.fillStyle = COLOURS.raised;
  context.fill();
  context.globalAlpha = node.bypass || (look.blocked && !problem) ? 0.55 : 1;

  const tint = colourOfType((shape.outputs.at(0) ?? shape.inputs.at(0))?.type);
  rounded(context, 0, 0, width, NODE.header - 1, [RADIUS, RADIUS, 0, 0]);
  context.fillStyle = `color-mix(in srgb, ${tint} 17%, ${COLOURS.raised})`;
  context.fill();
  if (share >= 0.03) {
    context.fillStyle = tint;
    context.fillRect(0, NODE.header - 2.5, width * share, 1.5);
  }
  const titleRoom = width - 2 * NODE.padding + 3 - (holdsBody(node) ? MARK_WIDTH : 0);
  write(context, fitText(id, FONTS.title, titleRoom), FONTS.title, COLOURS.text, [NODE.padding - 1, 12]);
  if (holdsBody(node)) drawMark(context, node.type, width - 18);

  const percent = share >= 0.005 ? `${Math.round(100 * share)}%` : '';
  const summary = node.bypass ? 'bypassed' : shape.summary;
  const summaryRoom = width - 2 * NODE.padding - widthOfText(percent, FONTS.footer);
  write(context, fitText(summary, FONTS.footer, summaryRoom), FONTS.footer, COLOURS.muted, [
    NODE.padding - 1,
    height - 8,
  ]);
  write(context, percent, FONTS.footer, COLOURS.muted, [width - 7, height - 8], true);

  rounded(context, 0, 0, width, height, RADIUS);
  context.strokeStyle = outlineOf(look);
  context.lineWidth = look.selected ? 2 : 1;
  context.setLineDash(node.bypass ? [4, 3] : []);
  context.stroke();
  context.setLineDash([]);
  for (const port of [...shape.inputs, ...shape.outputs]) drawPort(context, shape, port, look);
  context.globalAlpha = 1;

  if (!problem) return;
  circle(context, width - 3, 1, 7);
  context.fillStyle = problem.unwired ? COLOURS.warning : COLOURS.error;
  context.fill();
  write(context, '!', FONTS.title, COLOURS.ground, [width - 5, 1.5]);
}

/** A problem's words without the node's name, for where the node is plain to see. */
export function briefly({ message }: Problem): string {
  const rest = message.replace(/^Node "[^"]*" \([^)]*\): /, '');
  return rest.charAt(0).toUpperCase() + rest.slice(1);
}

/** An error, in words, under its node. */
export function drawProblem(context: Context, problem: Problem, [x, y]: Position): void {
  const lines = wrapText(briefly(problem), FONTS.port, 250, 4);
  const width = Math.max(...lines.map((line) => widthOfText(line, FONTS.port))) + 16;
  rounded(context, x, y + 4, width, 14 * lines.length + 8, 5);
  context.fillStyle = `color-mix(in srgb, ${COLOURS.error} 22%, ${COLOURS.ground})`;
  context.fill();
  lines.forEach((line, at) => write(context, line, FONTS.port, COLOURS.text, [x + 8, y + 15.5 + 14 * at]));
}

export interface WireLook {
  readonly colour: string;
  readonly emphasis: 'plain' | 'near' | 'chosen';
  /** Nothing flows in it. */
  readonly idle: boolean;
}

export function drawWire(context: Context, path: readonly Position[], { colour, emphasis, idle }: WireLook): void {
  const distance = (a: Position, b: Position): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  context.save();
  context.beginPath();
  context.moveTo(...path[0]);
  for (let at = 1; at < path.length - 1; at++) {
    const radius = Math.min(CORNER, distance(path[at - 1], path[at]) / 2, distance(path[at], path[at + 1]) / 2);
    context.arcTo(...path[at], ...path[at + 1], radius);
  }
  context.lineTo(...path[path.length - 1]);
  context.strokeStyle = colour;
  if (emphasis === 'chosen') {
    [context.globalAlpha, context.lineWidth] = [0.25, 9];
    context.stroke();
  }
  // Opaque, or a trunk that several wires share would be brighter than its branches.
  if (emphasis === 'plain') context.strokeStyle = `color-mix(in srgb, ${colour} ${idle ? 50 : 76}%, ${COLOURS.ground})`;
  [context.globalAlpha, context.lineWidth] = [1, emphasis === 'plain' ? 1.75 : 2.5];
  context.setLineDash(idle ? [4, 4] : []);
  context.stroke();
  context.setLineDash([]);
  // Wires run to the right, so one that returns to the next row says so.
  for (let at = 1; at < path.length; at++) {
    const [[fromX, y], [toX]] = [path[at - 1], path[at]];
    // At fixed places, so that wires which share a trunk share its arrows too.
    for (
      let arrow = Math.ceil((toX + 20) / ARROW_SPACING), left = 20;
      arrow * ARROW_SPACING < fromX - 20 && left-- > 0;
      arrow++
    ) {
      context.stroke(new Path2D(`M${arrow * ARROW_SPACING + 3} ${y - 3.5}l-5 3.5 5 3.5`));
    }
  }
  context.restore();
}
