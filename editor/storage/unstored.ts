// What would be lost with the page. While there is any, the browser asks before leaving.
import { messageOf } from '../../graph-runtime/errors.ts';
import { tell } from '../state/messages.ts';
import { getState, update } from '../state/store.ts';

function causeOf(error: unknown): string {
  if (!(error instanceof DOMException)) return messageOf(error ?? 'The browser refuses to store it.');
  return error.name === 'QuotaExceededError' ? 'The browser’s storage is full.' : 'The browser refuses to store it.';
}

export function forgetUnstored(address: string): void {
  const { unstored } = getState();
  if (unstored.some((other) => other.address === address))
    update({ unstored: unstored.filter((other) => other.address !== address) });
}

export function noteUnstored(address: string, label: string, error: unknown): void {
  const { unstored } = getState();
  if (unstored.some((other) => other.address === address)) return;
  update({ unstored: [...unstored, { address, label }] });
  tell('warning', `${label} will not come back after a reload. ${causeOf(error)}`, [
    { label: 'Show what is stored', run: () => update({ overlay: { kind: 'storage' } }) },
  ]);
}

/** Gives false if `write` failed. */
export async function storing(address: string, label: string, write: () => Promise<unknown>): Promise<boolean> {
  update({ storing: getState().storing + 1 });
  try {
    await write();
    forgetUnstored(address);
    return true;
  } catch (error) {
    noteUnstored(address, label, error);
    return false;
  } finally {
    update({ storing: getState().storing - 1 });
  }
}

export function askBeforeLosing(isAtRisk: () => boolean): void {
  addEventListener('beforeunload', (event) => {
    const { unstored, storing } = getState();
    if (unstored.length > 0 || storing > 0 || isAtRisk()) event.preventDefault();
  });
}
