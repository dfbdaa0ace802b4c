import type { NoteEvent } from '../../music/notes.ts';

/** Events that wait to be sent. Those of one pitch keep their order, so a `noteOff` never overtakes its `noteOn`. */
export class HeldEvents {
  /** Live, the seconds of input so far. For a file it stays 0, and events wait for the next of their pitch or the end. */
  now = 0;
  readonly #queues = new Map<number, { event: NoteEvent; due: number }[]>();
  readonly #send: (event: NoteEvent) => void;

  constructor(send: (event: NoteEvent) => void) {
    this.#send = send;
  }

  hold(event: NoteEvent, due: number): void {
    this.#queues.set(event.midi, [...(this.#queues.get(event.midi) ?? []), { event, due }]);
  }

  /** Takes the latest event of a pitch back, unsent. */
  withdraw(midi: number): NoteEvent | undefined {
    return this.#queues.get(midi)?.pop()?.event;
  }

  readonly tick = (seconds: number): void => {
    this.now = seconds;
    for (const [midi, queue] of this.#queues) {
      while (queue.length > 0 && queue[0].due <= seconds) this.#send(queue.splice(0, 1)[0].event);
      if (queue.length === 0) this.#queues.delete(midi);
    }
  };

  readonly end = (): void => this.tick(Infinity);
}
