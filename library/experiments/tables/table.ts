// A table as data, so that the terminal, the HTML reports, CSV and LaTeX show the same.

export interface TableRow {
  readonly label: string;
  /** For each group, a cell for each column. Numbers are fractions, shown in percent. */
  readonly cells: readonly (readonly (number | string | undefined)[])[];
  readonly role?: 'heading' | 'mean' | 'total';
  /** The index of the pair that the row is about. */
  readonly track?: number;
}

export interface Table {
  readonly title: string;
  /** Such as the patches. Each has all the columns. */
  readonly groups: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly TableRow[];
}
