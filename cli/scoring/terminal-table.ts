import type { Table } from '../../library/experiments/tables/table.ts';
import { percent } from '../../library/wording.ts';

const GAP = '  ';
const GROUP_GAP = '    ';
const NARROWEST_CELL = 'failed'.length;

/** A file's name may hold characters that a terminal would obey. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

export function formatTable({ title, groups, columns, rows }: Table): string {
  const indented = rows.some(({ role }) => role === 'heading');
  const labels = rows.map(
    ({ label, role }) => (indented && role !== 'heading' && role !== 'total' ? GAP : '') + oneLine(label),
  );
  const labelWidth = labels.reduce((widest, label) => Math.max(widest, label.length), title.length);
  const widths = columns.map((column, at) =>
    rows.reduce(
      (widest, { cells }) => Math.max(widest, ...cells.map((group) => percent(group[at]).length)),
      Math.max(column.length, NARROWEST_CELL),
    ),
  );
  const joinCells = (texts: readonly string[]): string => texts.map((text, at) => text.padStart(widths[at])).join(GAP);
  const heads = joinCells(columns);
  const line = (label: string, parts: readonly string[]): string =>
    [label.padEnd(labelWidth), ...parts.map((part, at) => part.padStart(Math.max(heads.length, groups[at].length)))]
      .join(GROUP_GAP)
      .trimEnd();
  const head = line(
    title,
    groups.map(() => heads),
  );
  const rule = '-'.repeat(head.length);
  return [
    ...(groups.some(Boolean) ? [line('', groups.map(oneLine))] : []),
    head,
    rule,
    ...rows.flatMap(({ cells, role }, at) => [
      ...(role === 'total' ? [rule] : []),
      line(
        labels[at],
        cells.map((group) => joinCells(group.map(percent))),
      ),
    ]),
  ].join('\n');
}
