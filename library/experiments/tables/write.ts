// Tables as CSV and as LaTeX. Names of tracks and patches stay text in both.
import { csvLine } from '../../../formats/output/csv.ts';
import { percent } from '../../wording.ts';
import type { Table } from './table.ts';

/** A line for each number, so that several tables make one sheet that any program can load and pivot. */
export function tablesAsCsv(tables: readonly Table[]): string {
  const lines = [csvLine(['table', 'set', 'row', 'group', 'column', 'value'])];
  for (const { title, groups, columns, rows } of tables) {
    let set = '';
    for (const { label, cells, role } of rows) {
      if (role === 'heading' || role === 'total') set = role === 'heading' ? label : '';
      for (const [group, values] of cells.entries()) {
        for (const [column, cell] of values.entries()) {
          if (cell === undefined || cell === '') continue;
          const value =
            typeof cell === 'number'
              ? Number((100 * cell).toFixed(3))
              : /^-\d+(\.\d+)?$/.test(cell)
                ? Number(cell)
                : cell;
          lines.push(csvLine([title, set, label, groups[group], columns[column], value]));
        }
      }
    }
  }
  return lines.join('');
}

const LATEX_NAMES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '×': '$\\times$',
  // At the start of a row, these two would be read as part of the \\ before them.
  '[': '{[}',
  '*': '{*}',
};

function latexText(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[\\~^<>|×[*&%$#_{}]/g, (sign) => LATEX_NAMES[sign] ?? `\\${sign}`);
}

function latexTable({ title, groups, columns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`;
  const span = (count: number, side: string, text: string): string => `\\multicolumn{${count}}{${side}}{${text}}`;
  const width = groups.length * columns.length;
  const body = rows.flatMap(({ label, cells, role }) => {
    if (role === 'heading') return line([span(1 + width, 'l', `\\emph{${latexText(label)}}`)]);
    const texts = cells.flat().map((cell) => {
      if (typeof cell === 'number') return percent(cell).replace('-', '$-$');
      return cell === undefined ? '--' : latexText(cell);
    });
    return [...(role === 'total' ? ['\\midrule'] : []), line([latexText(label), ...texts])];
  });
  return [
    `\\begin{tabular}{l${'r'.repeat(width)}}`,
    '\\toprule',
    ...(groups.some(Boolean)
      ? [line(['', ...groups.map((group) => span(columns.length, 'c', latexText(group)))])]
      : []),
    line([title, ...groups.flatMap(() => columns)].map(latexText)),
    '\\midrule',
    ...body,
    '\\bottomrule',
    '\\end{tabular}\n',
  ].join('\n');
}

/** A `tabular` for each table, to `\input` into a document that loads booktabs. */
export function tablesAsLatex(tables: readonly Table[]): string {
  return ['% Needs \\usepackage{booktabs}. Scores are in percent.\n', ...tables.map(latexTable)].join('\n');
}
