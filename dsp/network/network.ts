import { BLOCK_WIDTH, fastestKernel, KERNEL_BYTES, type LayerKernel, weightPosition } from './layer.ts';
import { ACTIVATION_UNIT, FEATURE_UNIT, type Layer, type Model, NOTES, reachOf, WEIGHT_UNIT } from './model.ts';

/** What the last layer gives for a note that the gate has closed. */
const CLOSED = -32768;
const LIST_BYTES = 256;

/** A layer's place in the kernel's memory. It keeps a ring of the input frames that its taps reach. */
interface Stage {
  readonly layer: Layer;
  readonly after: number;
  /** Frames by which its output trails the gate's; undefined before the gate. */
  readonly behindGate: number | undefined;
  /** Even, because the kernel takes inputs in pairs. */
  readonly inputWidth: number;
  readonly slots: number;
  readonly slotBytes: number;
  /** Row 0 of the ring's first frame. Zeros lie round each frame, for taps that reach beyond its rows. */
  readonly ring: number;
  readonly weights: number;
  readonly biases: number;
  readonly sources: number;
}

interface Layout {
  readonly stages: readonly Stage[];
  readonly features: number;
  readonly output: number;
  /** A copy of the weights of the gate's first output, which is all that a closed row costs in that layer. */
  readonly gateWeights: number;
  readonly allRows: number;
  /** A ring of lists of the open rows, each led by its length. */
  readonly openRows: number;
  readonly lists: number;
  readonly bytes: number;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

function layOut({ layers, features, gate }: Model): Layout {
  let bytes = KERNEL_BYTES;
  let behindGate: number | undefined;
  const reserve = (size: number): number => (bytes += roundUp(size, 64)) - roundUp(size, 64);
  const stages = layers.map((layer, at): Stage => {
    const { before, after } = reachOf(layer);
    if (gate !== undefined && at >= gate) behindGate = behindGate === undefined ? 0 : behindGate + after;
    const margin = Math.max(...layer.taps.map(([, semitones]) => Math.abs(semitones)));
    const inputWidth = roundUp(layer.inputWidth, 2);
    const slots = before + after + 1;
    const slotBytes = roundUp(((layers[at - 1] ?? features).rows + 2 * margin) * inputWidth, BLOCK_WIDTH) * 2 + 64;
    const ring = reserve(slots * slotBytes) + margin * inputWidth * 2;
    const weights = reserve(layer.taps.length * inputWidth * layer.width * 2);
    const biases = reserve(layer.rows * layer.width * 4);
    return {
      layer,
      after,
      behindGate,
      inputWidth,
      slots,
      slotBytes,
      ring,
      weights,
      biases,
      sources: reserve(layer.taps.length * 4),
    };
  });
  const last = layers[layers.length - 1];
  const lists = (behindGate ?? 0) + Math.max(...stages.map(({ slots }) => slots)) + 1;
  return {
    stages,
    features: reserve(features.rows * stages[0].inputWidth * 4),
    output: reserve(last.rows * last.width * 2),
    gateWeights: reserve(gate === undefined ? 0 : layers[gate].taps.length * layers[gate].inputWidth * 2),
    allRows: reserve(LIST_BYTES),
    openRows: reserve(lists * LIST_BYTES),
    lists,
    // The kernel reads biases beyond a layer's last.
    bytes: bytes + 256,
  };
}

/** Runs a model on a stream of frames. Before the first frame it has heard silence. */
export class Network {
  private readonly model: Model;
  private readonly layout: Layout;
  private readonly kernel: LayerKernel;
  private readonly bytes: Uint8Array;
  private readonly shorts: Int16Array;
  private readonly integers: Int32Array;
  private readonly features: Float32Array;
  private readonly result: Int16Array;
  private frame = 0;

  constructor(model: Model, createKernel: (bytes: number) => LayerKernel = fastestKernel) {
    const layout = layOut(model);
    const { stages, allRows, openRows } = layout;
    this.model = model;
    this.layout = layout;
    this.kernel = createKernel(layout.bytes);
    const { memory } = this.kernel;
    this.bytes = new Uint8Array(memory);
    this.shorts = new Int16Array(memory);
    this.integers = new Int32Array(memory);
    this.features = new Float32Array(memory, layout.features, model.features.rows * stages[0].inputWidth);
    this.result = new Int16Array(memory, layout.output, NOTES * stages[stages.length - 1].layer.width);
    for (let row = 0; row < model.features.rows; row++) this.bytes[allRows + row] = row;
    this.result.fill(CLOSED);
    if (model.gate !== undefined) {
      const { weights, width } = model.layers[model.gate];
      for (let at = 0; at < weights.length / width; at++)
        this.shorts[layout.gateWeights / 2 + at] = weights[at * width];
    }
    // In endless silence every frame is the same, so each layer runs once and its result fills the next ring.
    stages.forEach((stage, at) => {
      this.load(stage);
      if (at > 0)
        this.repeat(stage.ring, stages[at - 1].layer.rows * stage.inputWidth * 2, stage.slotBytes, stage.slots);
      this.apply(at);
      if (at === model.gate) this.repeat(openRows, LIST_BYTES, LIST_BYTES, layout.lists);
    });
  }

  /**
   * Takes a frame's features, and gives the last layer for the frame `lookAheadFrames` earlier, note by note, in
   * `ACTIVATION_UNIT`s. The next call overwrites the result.
   */
  push(features: Float32Array): Int16Array {
    const { stages } = this.layout;
    const [count, stride] = [this.model.features.columns.length, stages[0].inputWidth];
    if (count === stride) this.features.set(features);
    else for (let at = 0; at < features.length; at++) this.features[at + Math.floor(at / count)] = features[at];
    this.frame++;
    const length = roundUp(this.features.length, BLOCK_WIDTH);
    this.kernel.quantise(this.layout.features, length, this.slot(stages[0], 0), ACTIVATION_UNIT / FEATURE_UNIT);
    for (let at = 0; at < stages.length; at++) this.apply(at);
    return this.result;
  }

  private slot({ ring, slots, slotBytes }: Stage, framesAgo: number): number {
    return ring + ((this.frame + slots - framesAgo) % slots) * slotBytes;
  }

  private openList(framesAgo: number): number {
    const { openRows, lists } = this.layout;
    return openRows + ((this.frame + lists - framesAgo) % lists) * LIST_BYTES;
  }

  private repeat(first: number, length: number, step: number, copies: number): void {
    for (let copy = 1; copy < copies; copy++) this.bytes.copyWithin(first + copy * step, first, first + length);
  }

  private apply(at: number): void {
    const { kernel, bytes } = this;
    const { stages, allRows, gateWeights } = this.layout;
    const stage = stages[at];
    const { layer, sources, inputWidth, weights, biases, behindGate } = stage;
    const { taps, width, rows } = layer;
    for (let tap = 0; tap < taps.length; tap++) {
      this.integers[sources / 4 + tap] = this.slot(stage, stage.after - taps[tap][0]) + taps[tap][1] * inputWidth * 2;
    }
    const next = stages.at(at + 1);
    const output = next ? this.slot(next, 0) : this.layout.output;
    const lowest = next ? 0 : CLOSED;
    let list = allRows;
    let count = rows;
    if (behindGate !== undefined) {
      list = this.openList(behindGate) + 1;
      if (at === this.model.gate) {
        bytes[list - 1] = kernel.listOpenRows(sources, taps.length, inputWidth, gateWeights, biases, list, rows, width);
      }
      count = bytes[list - 1];
      // Only the rows that were open when this place was last written need closing.
      const stale = this.openList(behindGate + (next?.slots ?? 1));
      kernel.fillRows(output, stale + 1, bytes[stale], width, lowest);
    }
    const applyLayer = at === 0 ? kernel.applyLayer : kernel.applySparseLayer;
    applyLayer(sources, taps.length, inputWidth, weights, biases, output, list, count, width, lowest);
  }

  private load({ layer, inputWidth, weights, biases }: Stage): void {
    const { taps, width } = layer;
    let next = 0;
    for (let tap = 0; tap < taps.length; tap++) {
      for (let input = 0; input < layer.inputWidth; input++) {
        for (let unit = 0; unit < width; unit++) {
          const position = weightPosition(tap * inputWidth + input, unit, width);
          this.shorts[weights / 2 + position] = layer.weights[next++];
        }
      }
    }
    for (let at = 0; at < layer.rows * width; at++) {
      // The added half makes the kernel's shift round to the nearest.
      this.integers[biases / 4 + at] = (layer.biases[at % layer.biases.length] + 0.5) * WEIGHT_UNIT;
    }
  }
}
