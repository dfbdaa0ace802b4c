import { BLOCK, fastestKernel, type LayerKernel, weightPosition } from './layer.ts';
import { ACTIVATION_UNIT, FEATURE_UNIT, featureByte, type Layer, type Model, reachOf, WEIGHT_UNIT } from './model.ts';

/** A layer's place in the kernel's memory. It keeps a ring of the input frames that its taps reach. */
interface Stage {
  readonly layer: Layer;
  readonly after: number;
  /** Rounded up to what the kernel computes at once, as is `rows`. */
  readonly inputWidth: number;
  readonly rows: number;
  readonly slots: number;
  readonly slotBytes: number;
  /** Row 0 of the ring's first frame. Zeros lie round each frame, for taps that reach beyond its rows. */
  readonly ring: number;
  readonly weights: number;
  readonly biases: number;
  readonly sources: number;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

function layOut({ layers, features }: Model): { stages: Stage[]; output: number; bytes: number } {
  let bytes = 0;
  const reserve = (size: number): number => (bytes += roundUp(size, 64)) - roundUp(size, 64);
  const stages = layers.map((layer, at): Stage => {
    const { before, after } = reachOf(layer);
    const margin = Math.max(...layer.taps.map(([, semitones]) => Math.abs(semitones)));
    const inputWidth = roundUp(layer.inputWidth, 2);
    const rows = roundUp(layer.rows, BLOCK.rows);
    const inputRows = roundUp(at === 0 ? features.rows : layers[at - 1].rows, BLOCK.rows);
    const slots = before + after + 1;
    const slotBytes = (inputRows + 2 * margin) * inputWidth * 2;
    const ring = reserve(slots * slotBytes) + margin * inputWidth * 2;
    const weights = reserve(layer.taps.length * inputWidth * layer.width * 2);
    const biases = reserve(rows * layer.width * 4);
    return {
      layer,
      after,
      inputWidth,
      rows,
      slots,
      slotBytes,
      ring,
      weights,
      biases,
      sources: reserve(layer.taps.length * 4),
    };
  });
  const last = stages[stages.length - 1];
  const output = reserve(last.rows * last.layer.width * 2);
  return { stages, output, bytes };
}

/** Runs a model on a stream of frames. Before the first frame it has heard silence. */
export class Network {
  private readonly model: Model;
  private readonly stages: readonly Stage[];
  private readonly output: number;
  private readonly kernel: LayerKernel;
  private readonly shorts: Int16Array;
  private readonly integers: Int32Array;
  private frame = 0;

  constructor(model: Model, createKernel: (bytes: number) => LayerKernel = fastestKernel) {
    const { stages, output, bytes } = layOut(model);
    this.model = model;
    this.stages = stages;
    this.output = output;
    this.kernel = createKernel(bytes);
    this.shorts = new Int16Array(this.kernel.memory);
    this.integers = new Int32Array(this.kernel.memory);
    stages.forEach((stage, at) => {
      this.load(stage);
      const [first, length] = [stage.ring / 2, (stages[at - 1]?.rows ?? 0) * stage.inputWidth];
      for (let slot = 1; slot < stage.slots; slot++) {
        this.shorts.copyWithin(first + (slot * stage.slotBytes) / 2, first, first + length);
      }
      this.apply(at);
    });
  }

  /**
   * Takes a frame's features, and gives the last layer for the frame `lookAheadFrames` earlier, row by row, in
   * `ACTIVATION_UNIT`s. The next call overwrites the result.
   */
  push(features: Float32Array): Int16Array {
    const { stages, shorts } = this;
    const { rows, columns } = this.model.features;
    const [count, stride] = [columns.length, stages[0].inputWidth];
    this.frame++;
    const first = this.slot(stages[0], 0) / 2;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < count; column++) {
        shorts[first + row * stride + column] =
          featureByte(features[row * count + column]) * (ACTIVATION_UNIT / FEATURE_UNIT);
      }
    }
    for (let at = 0; at < stages.length; at++) this.apply(at);
    const last = stages[stages.length - 1].layer;
    return shorts.subarray(this.output / 2, this.output / 2 + last.rows * last.width);
  }

  private slot({ ring, slots, slotBytes }: Stage, framesAgo: number): number {
    return ring + ((this.frame + slots - framesAgo) % slots) * slotBytes;
  }

  private apply(at: number): void {
    const stage = this.stages[at];
    const { layer, sources, inputWidth, weights, biases, rows } = stage;
    for (let tap = 0; tap < layer.taps.length; tap++) {
      const [frames, semitones] = layer.taps[tap];
      this.integers[sources / 4 + tap] = this.slot(stage, stage.after - frames) + semitones * inputWidth * 2;
    }
    const isLast = at === this.stages.length - 1;
    const output = isLast ? this.output : this.slot(this.stages[at + 1], 0);
    this.kernel.applyLayer(
      sources,
      layer.taps.length,
      inputWidth,
      weights,
      biases,
      output,
      rows,
      layer.width,
      isLast ? -32768 : 0,
    );
    // Rows that only fill a block must read as zero, like all rows beyond the edge.
    this.shorts.fill(0, output / 2 + layer.rows * layer.width, output / 2 + rows * layer.width);
  }

  private load({ layer, inputWidth, weights, biases }: Stage): void {
    const { taps, width } = layer;
    let next = 0;
    for (let tap = 0; tap < taps.length; tap++) {
      for (let input = 0; input < layer.inputWidth; input++) {
        for (let unit = 0; unit < width; unit++) {
          const position = weightPosition(tap * inputWidth + input, unit, taps.length * inputWidth);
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
