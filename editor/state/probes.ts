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

export function setIteration(depth: number, iteration: number): void {
  const { iterations } = getState();
  const length = Math.max(iterations.length, depth + 1);
  update({ iterations: Array.from({ length }, (_, at) => (at === depth ? iteration : (iterations[at] ?? 0))) });
}
