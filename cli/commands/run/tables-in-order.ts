import { printable } from '../../messages.ts';

/** Prints the tables of several inputs under their names, in the inputs' order, whichever ends first. */
export class TablesInOrder {
  private readonly print: (text: string) => Promise<void>;
  private readonly ended = new Map<number, string>();
  private next = 0;
  private gap = '';

  constructor(print: (text: string) => Promise<void>) {
    this.print = print;
  }

  /** An input that failed has an empty table. */
  async add(index: number, input: string, table: string): Promise<void> {
    this.ended.set(index, table && `${printable(input)}\n${table}`);
    let text = '';
    for (; this.ended.has(this.next); this.ended.delete(this.next++)) {
      const block = this.ended.get(this.next);
      if (!block) continue;
      text += this.gap + block;
      this.gap = '\n';
    }
    if (text !== '') await this.print(text);
  }
}
