import { clamp } from '../plots/numbers.ts';
import { getState, update } from './store.ts';

/** Looks into an output. It takes the place of the last probe, unless that one is pinned. */
export function probe(address: string): void {
  const pinned = getState().probes.filter((other) => other.pinned);
  update({
    probes: pinned.some((other) => other.address === address) ? pinned : [{ address, pinned: false }, ...pinned],
  });
}

export function togglePin(address: string): void {
  const { probes } = getState();
  update({ probes: probes.map((other) => (other.address === address ? { address, pinned: !other.pinned } : other)) });
}

export function closeProbe(address: string): void {
  update({ probes: getState().probes.filter((other) => other.address !== address) });
}

export function toggleHeat(address: string, column: number = 0): void {
  update({ heat: getState().heat?.address === address ? undefined : { address, column } });
}

let shownIterations = 1;

/** A probe says how many iterations the loop has at the playhead, so that the keys do not step past the last. */
export function noteIterations(count: number): void {
  shownIterations = Math.max(1, count);
}

export function stepIteration(direction: number): void {
  const last = shownIterations - 1;
  setIteration(0, clamp(Math.min(getState().iterations[0] ?? 0, last) + direction, 0, last));
}

export function setIteration(depth: number, iteration: number): void {
  const { iterations } = getState();
  const length = Math.max(iterations.length, depth + 1);
  update({ iterations: Array.from({ length }, (_, at) => (at === depth ? iteration : (iterations[at] ?? 0))) });
}
