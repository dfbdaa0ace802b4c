// Numbers as messages and tables show them.

export function percent(cell: number | string | undefined): string {
  return typeof cell === 'number' ? (100 * cell).toFixed(1).replace(/^-(?=0\.0$)/, '') : (cell ?? '-');
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
