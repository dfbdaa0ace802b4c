// The FFT's tables. Each is made when its size is first used, and kept.

const circles = new StaticArray<usize>(32);
const blockTwiddles = new StaticArray<usize>(32);
const laneTwiddles = new StaticArray<usize>(32);

/** Bytes in `laneTwiddlesOf` for each four bins. */
export const LANE_ENTRY: usize = 112;

/** Mirrors the bits of a number below `count`, a power of two. */
function mirrored(value: usize, count: usize): usize {
  let mirror: usize = 0;
  for (let bit: usize = 1; bit < count; bit <<= 1) mirror = (mirror << 1) | (value & bit ? 1 : 0);
  return mirror;
}

/** Stores exp(−2πi · turns), with its imaginary part `gap` bytes after its real part. */
function storeRoot(at: usize, gap: usize, turns: f64): void {
  store<f32>(at, <f32>Math.cos(2 * Math.PI * turns));
  store<f32>(at + gap, <f32>-Math.sin(2 * Math.PI * turns));
}

/** exp(−2πik / size) for k up to size / 2: four real parts, then four imaginary parts, and so on. */
export function circleOf(size: usize): usize {
  const power = <i32>ctz(size);
  if (circles[power] != 0) return circles[power];
  const table = heap.alloc(4 * size + 32);
  for (let k: usize = 0; k < size / 2 + 4; k++) storeRoot(table + 8 * (k & ~3) + 4 * (k & 3), 16, <f64>k / size);
  return (circles[power] = table);
}

/** t, t² and t³ for each block of a transform of `points`. A block's number means the same t at every depth. */
export function blockTwiddlesOf(points: usize): usize {
  const power = <i32>ctz(points);
  if (blockTwiddles[power] != 0) return blockTwiddles[power];
  const blocks = points / 4;
  const table = heap.alloc(24 * blocks);
  for (let block: usize = 0; block < blocks; block++) {
    const turns = <f64>mirrored(block, blocks) / points;
    for (let times: usize = 1; times <= 3; times++) storeRoot(table + 24 * block + 8 * (times - 1), 4, turns * times);
  }
  return (blockTwiddles[power] = table);
}

/** For each four bins: the twiddles of lanes 1 to 3, and then the byte offset at which the first bin was left. */
export function laneTwiddlesOf(points: usize): usize {
  const power = <i32>ctz(points);
  if (laneTwiddles[power] != 0) return laneTwiddles[power];
  const table = heap.alloc((LANE_ENTRY * points) / 4);
  for (let k: usize = 0; k < points; k++) {
    const entry = table + LANE_ENTRY * (k / 4);
    for (let lane: usize = 1; lane <= 3; lane++) {
      storeRoot(entry + 32 * (lane - 1) + 4 * (k & 3), 16, <f64>(lane * k) / (4 * points));
    }
    if (k % 4 == 0) store<usize>(entry + 96, mirrored(k, points) * 32);
  }
  return (laneTwiddles[power] = table);
}
