import type { Size } from '../canvas/geometry.ts';
import { presentTheme } from '../theme.ts';
import type { HeatMap, Span } from '../worker/protocol.ts';
import { xOf } from './roll.ts';

type Colour = readonly [number, number, number];

function ramp(stops: readonly Colour[]): Uint32Array {
  const bytes = new Uint8ClampedArray(4 * 256).fill(255);
  for (let level = 0; level < 256; level++) {
    const position = (level / 256) * (stops.length - 1);
    const [below, above] = [stops[Math.floor(position)], stops[Math.floor(position) + 1]];
    for (const part of [0, 1, 2]) bytes[4 * level + part] = below[part] + (above[part] - below[part]) * (position % 1);
  }
  return new Uint32Array(bytes.buffer);
}

// prettier-ignore
const RAMPS = {
  dark: {
    /** Subdued, so that the notes stand out against it. */
    spectrogram: ramp([[14, 17, 22], [15, 19, 28], [22, 29, 48], [36, 48, 84], [70, 88, 140]]),
    heat: ramp([[14, 17, 22], [59, 24, 100], [150, 44, 118], [232, 96, 84], [252, 180, 90], [252, 248, 200]]),
  },
  light: {
    spectrogram: ramp([[252, 253, 254], [249, 251, 254], [236, 241, 250], [210, 221, 241], [164, 183, 222]]),
    heat: ramp([[252, 253, 254], [253, 222, 160], [244, 140, 84], [196, 60, 108], [104, 30, 120], [26, 14, 60]]),
  },
} as const;

const images = new WeakMap<HeatMap, { colours: Uint32Array; canvas: OffscreenCanvas }>();

function imageOf(map: HeatMap, colours: Uint32Array): OffscreenCanvas {
  const known = images.get(map);
  if (known?.colours === colours) return known.canvas;
  const { columns, rows, levels } = map;
  const canvas = new OffscreenCanvas(columns, rows);
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++)
      pixels[(rows - 1 - row) * columns + column] = colours[levels[column * rows + row]];
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  images.set(map, { colours, canvas });
  return canvas;
}

/** Puts a map where it belongs in time, so that an old one still serves while the view moves. */
export function drawHeatMap(
  context: CanvasRenderingContext2D,
  window: Span & Size,
  map: HeatMap,
  kind: keyof typeof RAMPS.dark,
  [top, bottom]: readonly [number, number] = [0, window.height],
): void {
  const [left, right] = [xOf(map.from, window), xOf(map.to, window)];
  context.imageSmoothingEnabled = kind === 'spectrogram' || map.rows > bottom - top;
  context.drawImage(imageOf(map, RAMPS[presentTheme()][kind]), left, top, right - left, bottom - top);
}
