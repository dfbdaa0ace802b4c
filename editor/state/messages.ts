import { messageOf } from '../../graph-runtime/errors.ts';
import { getState, update, type Message } from './store.ts';

const MOST_MESSAGES = 4;
const BRIEF_MILLISECONDS = 7000;
const SAME_ACTION_MILLISECONDS = 1000;
let lastId = 0;

export function dismiss(id: number): void {
  update({ messages: getState().messages.filter((message) => message.id !== id) });
}

function post(message: Omit<Message, 'id' | 'time'>): number {
  const [id, { kind, text, topic }] = [++lastId, message];
  const others = getState().messages.filter((other) => other.text !== text && !(topic && other.topic === topic));
  update({
    messages: [...others, ...(text ? [{ ...message, id, time: performance.now() }] : [])].slice(-MOST_MESSAGES),
  });
  if (kind === 'info') setTimeout(() => dismiss(id), BRIEF_MILLISECONDS);
  return id;
}

/** Only an `info` goes by itself. The others stay until they are dismissed, or the user has moved on. */
export function tell(kind: Message['kind'], text: string, actions?: Message['actions']): number {
  return post({ kind, text, actions });
}

/** Takes the place of the last message on this topic. No text only takes that away. */
export function tellOn(topic: string, kind: Message['kind'], text: string, actions?: Message['actions']): void {
  post({ kind, text, topic, actions });
}

/** Drops the messages about earlier actions. An error with a topic stays, as does a question unless `questionsToo`. */
export function moveOn({ questionsToo = false } = {}): void {
  const { messages } = getState();
  const stays = ({ kind, topic, time, actions }: Message): boolean =>
    performance.now() - time < SAME_ACTION_MILLISECONDS ||
    (kind === 'error' && !!topic) ||
    (kind === 'warning' && !!actions && !questionsToo);
  if (!messages.every(stays)) update({ messages: messages.filter(stays) });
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
