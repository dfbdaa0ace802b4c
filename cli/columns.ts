import { printable } from './messages.ts';

const WIDEST_LINE = 110;

function wrap(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (lines[last] !== '' && lines[last].length + word.length >= width) lines.push(word);
    else lines[last] += lines[last] === '' ? word : ` ${word}`;
  }
  return lines;
}

/** Indented terms with their texts beside them. On a terminal, the texts are wrapped. */
export function definitions(rows: readonly (readonly [term: string, ...texts: string[]])[]): string {
  const termWidth = Math.max(0, ...rows.map(([term]) => term.length));
  const lineWidth = process.stdout.isTTY ? Math.min(WIDEST_LINE, process.stdout.columns) : Infinity;
  return rows
    .flatMap(([term, ...texts]) =>
      texts
        .flatMap((text) => wrap(text, Math.max(30, lineWidth - termWidth - 4)))
        .map((line, at) => `  ${(at === 0 ? term : '').padEnd(termWidth)}  ${line}`.trimEnd()),
    )
    .join('\n');
}

/** Prints blocks of text to standard output, with an empty line between them. */
export function printBlocks(blocks: readonly (string | false | undefined)[]): void {
  process.stdout.write(`${printable(blocks.filter(Boolean).join('\n\n'))}\n`);
}
