import { applyPatches, enablePatches, produceWithPatches, type Patch as Change } from 'immer';
import { BehaviorSubject, type Observable } from 'rxjs';
import type { Edit } from './edits.ts';
import type { Patch } from './patch.ts';

interface HistoryStep {
  readonly label: string;
  readonly gesture?: unknown;
  readonly forward: readonly Change[];
  readonly backward: readonly Change[];
}

/** A patch under edit, with undo and redo. */
export class PatchHistory {
  readonly #current: BehaviorSubject<Patch>;
  readonly #done: HistoryStep[] = [];
  readonly #undone: HistoryStep[] = [];

  constructor(patch: Patch) {
    enablePatches();
    this.#current = new BehaviorSubject(patch);
  }

  get patch(): Patch {
    return this.#current.value;
  }

  /** The patch now, and after each change. */
  get changes(): Observable<Patch> {
    return this.#current.asObservable();
  }

  /** The label of the edit that `undo` would take back, if there is one. */
  get undoLabel(): string | undefined {
    return this.#done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.#undone.at(-1)?.label;
  }

  /**
   * An edit that throws changes nothing. Edits in a row with the same `gesture`, such as the moves of one drag, are
   * undone as one step.
   */
  apply(edit: Edit, gesture?: unknown): void {
    const [patch, forward, backward] = produceWithPatches(this.patch, (draft) => void edit.apply(draft, draft));
    if (forward.length === 0) return;
    const continues = gesture !== undefined && this.#undone.length === 0 && this.#done.at(-1)?.gesture === gesture;
    const earlier = continues ? this.#done.pop() : undefined;
    this.#done.push({
      label: edit.label,
      gesture,
      forward: [...(earlier?.forward ?? []), ...forward],
      backward: [...backward, ...(earlier?.backward ?? [])],
    });
    this.#undone.length = 0;
    this.#current.next(patch);
  }

  undo(): void {
    this.#move(this.#done, this.#undone, 'backward');
  }

  redo(): void {
    this.#move(this.#undone, this.#done, 'forward');
  }

  #move(from: HistoryStep[], to: HistoryStep[], direction: 'forward' | 'backward'): void {
    const step = from.pop();
    if (!step) return;
    to.push(step);
    this.#current.next(applyPatches(this.patch, step[direction]));
  }
}
