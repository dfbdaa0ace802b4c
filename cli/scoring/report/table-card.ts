import type { Table, TableRow } from '../../../library/experiments/tables/table.ts';
import { percent } from '../../../library/wording.ts';
import { html, type Markup } from './html.ts';

function tableRow({ label, cells, role, track }: TableRow, { groups, columns }: Table, markBest: boolean): Markup {
  const isBest = (value: unknown, column: number): boolean =>
    markBest &&
    groups.length > 1 &&
    typeof value === 'number' &&
    cells.every((group) => !(Number(percent(group[column])) > Number(percent(value))));
  const shown = role === 'heading' ? groups.map(() => columns.map(() => '')) : cells;
  const data = shown.flatMap((group) =>
    group.map((value, column) => {
      const classes = [column === 0 && 'first', isBest(value, column) && 'best', value === 'failed' && 'failed'];
      return html`<td class="${classes.filter(Boolean).join(' ')}">${percent(value)}</td>`;
    }),
  );
  return html`<tr class="${role}">
    <th scope="row">${track === undefined ? label : html`<a href="#track-${track}">${label}</a>`}</th>
    ${data}
  </tr>`;
}

export function tableCard(table: Table, markBest = false): Markup {
  const { title, groups, columns, rows } = table;
  const heads = columns.map((column, at) => html`<th class="${at === 0 && 'first'}">${column}</th>`);
  return html`<div class="card">
    <table>
      <thead>
        <tr>
          <th class="name">${title}</th>
          ${groups.map((group) => html`<th class="name first" colspan="${columns.length}">${group}</th>`)}
        </tr>
        <tr>
          <th></th>
          ${groups.map(() => heads)}
        </tr>
      </thead>
      <tbody>
        ${rows.map((row) => tableRow(row, table, markBest))}
      </tbody>
    </table>
  </div>`;
}
