import type { Note } from '../../music/notes.ts';

const PAGE_NUMBERS = 1 << 13;
/** onset, midi, offset, hz, velocity, confidence, and the count of contour points that follow as time and Hz. */
const NOTE_NUMBERS = 7;

/**
 * Collects notes as they end, and gives them back by onset, then by pitch. They are packed as plain numbers, so that
 * the notes of an hour take a few megabytes.
 */
export class NoteStore implements Iterable<Note> {
  private readonly keepContours: boolean;
  private readonly pages: Float64Array[] = [];
  private used = 0;
  private count = 0;

  constructor({ keepContours }: { keepContours: boolean }) {
    this.keepContours = keepContours;
  }

  get size(): number {
    return this.count;
  }

  add({ onset, midi, offset, hz, velocity, confidence, contour = [] }: Note): void {
    const points = this.keepContours ? contour : [];
    this.push(onset, midi, offset, hz, velocity, confidence, points.length);
    for (const point of points) this.push(point.time, point.hz);
    this.count++;
  }

  *[Symbol.iterator](): Generator<Note> {
    const at = (index: number): number => this.pages[Math.floor(index / PAGE_NUMBERS)][index % PAGE_NUMBERS];
    const starts = new Uint32Array(this.count);
    for (let note = 1; note < this.count; note++) {
      const previousEnd = starts[note - 1] + NOTE_NUMBERS;
      starts[note] = previousEnd + 2 * at(previousEnd - 1);
    }
    starts.sort((a, b) => at(a) - at(b) || at(a + 1) - at(b + 1) || a - b);

    for (let index of starts) {
      const next = (): number => at(index++);
      const note = { onset: next(), midi: next(), offset: next(), hz: next(), velocity: next(), confidence: next() };
      const contour = Array.from({ length: next() }, () => ({ time: next(), hz: next() }));
      yield contour.length > 0 ? { ...note, contour } : note;
    }
  }

  private push(...numbers: number[]): void {
    for (const number of numbers) {
      if (this.used % PAGE_NUMBERS === 0) this.pages.push(new Float64Array(PAGE_NUMBERS));
      this.pages[this.pages.length - 1][this.used++ % PAGE_NUMBERS] = number;
    }
  }
}
