import { messageOf } from '../../graph-runtime/errors.ts';
import { getState, update, type Message } from './store.ts';

const MOST_MESSAGES = 4;
const BRIEF_MILLISECONDS = 7000;
let lastId = 0;

export function dismiss(id: number): void {
  update({ messages: getState().messages.filter((message) => message.id !== id) });
}

/** Warnings and errors stay until they are dismissed. */
export function tell(kind: Message['kind'], text: string, actions?: Message['actions']): number {
  const id = ++lastId;
  const others = getState().messages.filter((message) => message.text !== text);
  update({ messages: [...others, { id, kind, text, actions }].slice(-MOST_MESSAGES) });
  if (kind === 'info') setTimeout(() => dismiss(id), BRIEF_MILLISECONDS);
  return id;
}

export function tellError(error: unknown): void {
  tell('error', messageOf(error));
}

/** Runs a user's action, and shows why if it fails. */
export function attempt(action: () => unknown): void {
  try {
    Promise.resolve(action()).catch(tellError);
  } catch (error) {
    tellError(error);
  }
}
