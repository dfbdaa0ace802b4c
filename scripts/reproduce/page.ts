import { html, type Markup } from '../../cli/scoring/report/html.ts';
import { wholePage } from '../../cli/scoring/report/page.ts';
import type { Piece } from './bach10.ts';
import type { Blocks, Measured } from './measure.ts';
import { meanOfTracks, pooled, type Figures } from './protocol.ts';

const PIECES_IN_THE_SET = 10;
const BLOCKS = {
  raw: 'Standard',
  rawChroma: 'Chroma only',
  filtered: 'Post-processed',
  filteredChroma: 'Post-processed, chroma only',
} as const;

// F, precision and recall on Bach10: the 2014 paper's Table 2a, and the 2015 paper's Table 1.
const ITER_SACF = [74.0, 69.3, 79.3, 86.8, 83.5, 90.4, 85.0, 90.2, 80.3, 94.4, 100.0, 89.3];
const TOLONEN = [61.4, 61.5, 61.2, 72.9, 70.7, 75.3, 66.8, 73.6, 61.2, 85.5, 100.0, 74.7];
const KRAFT_2015 = [81.6, 83.9, 79.6, 69.0];
const ENSEMBLES = [
  ['Solos', 40],
  ['Duets', 60],
  ['Trios', 40],
  ['Quartets', 10],
] as const;

type Numbers = readonly (number | undefined)[];

const three = ({ f, precision, recall }: Figures): number[] => [f, precision, recall];
const four = (figures: Figures): Numbers => [...three(figures), figures.accuracy];

function row(name: string, numbers: Numbers, blockWidth: number, isPaper: boolean = false): Markup {
  const cells = numbers.map(
    (number, at) => html`<td class="${at % blockWidth === 0 ? 'first' : ''}">${number?.toFixed(1) ?? '–'}</td>`,
  );
  return html`<tr class="${isPaper ? 'mean' : ''}">
    <th>${name}</th>
    ${cells}
  </tr>`;
}

function table(blocks: readonly string[], columns: readonly string[], rows: readonly Markup[]): Markup {
  const titles = blocks.map((title) => html`<th class="name first" colspan="${columns.length}">${title}</th>`);
  const heads = blocks.map(() =>
    columns.map((title, at) => html`<th class="${at === 0 ? 'first' : ''}">${title}</th>`),
  );
  return html`<div class="card">
    <table>
      <thead>
        <tr>
          <th></th>
          ${titles}
        </tr>
        <tr>
          <th></th>
          ${heads}
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
  </div>`;
}

function section2014({ kraft2014 }: Measured): Markup {
  const ours = (name: string, blocks: Blocks): Markup =>
    row(
      name,
      (Object.keys(BLOCKS) as (keyof Blocks)[]).flatMap((key) => three(pooled(blocks[key]))),
      3,
    );
  return html`<h2>Kraft and Zölzer 2014, Table 2a</h2>
    <p>
      The counts of all pieces are added up. “Lower fit” fits the envelope to the lower peaks, with a δ₂ of 0.085. “As
      printed” fits it to all peaks, and has the paper’s δ₂ of 0.12 and its post-filter of single frames.
    </p>
    <p>
      The paper’s post-processed chroma precision is 100.0 for every method on every data set. We infer that those two
      blocks saw the truth, so no detector should be expected to match them.
    </p>
    ${table(
      Object.values(BLOCKS),
      ['F', 'Precision', 'Recall'],
      [
        row('The paper: iterSACF', ITER_SACF, 3, true),
        ours('kraft-2014', kraft2014.preset),
        ours('kraft-2014, lower fit', kraft2014.lowerFit),
        ours('kraft-2014, as printed', kraft2014.asPrinted),
        row('The paper: Tolonen', TOLONEN, 3, true),
        ours('tolonen-2000', kraft2014.tolonen),
      ],
    )}`;
}

function section2015({ kraft2015, byPolyphony }: Measured, pieces: readonly Piece[]): Markup {
  const columns = ['F', 'Precision', 'Recall', 'Accuracy'];
  const none: Numbers = columns.map(() => undefined);
  const lacking = pieces.filter(({ stems }) => stems.length === 0).map(({ name }) => name);
  const ensembles = ENSEMBLES.map(([name, inPaper], at) => {
    const tracks = byPolyphony[at];
    const numbers = [
      ...(tracks.length > 0 ? four(meanOfTracks(tracks)) : none),
      ...(name === 'Quartets' ? KRAFT_2015 : none),
    ];
    return row(`${name}: ${tracks.length} of the paper’s ${inPaper}`, numbers, 4);
  });
  return html`<h2>Kraft and Zölzer 2015, Table 1</h2>
    <p>The mean of the pieces’ scores. The paper gives no chroma figures.</p>
    ${table(['Standard', 'Chroma only'], columns, [
      row('The paper', [...KRAFT_2015, ...none], 4, true),
      row(
        'kraft-2015',
        [kraft2015.notes, kraft2015.chroma].flatMap((tracks) => four(meanOfTracks(tracks))),
        4,
      ),
    ])}
    <h2>Kraft and Zölzer 2015, Fig. 4: by polyphony</h2>
    <p>
      Every combination of a piece’s stems is mixed, and scored against those voices of the truth. The paper only plots
      its values, and says that F and recall fall as voices are added. Its quartets are those of Table 1.
    </p>
    ${lacking.length > 0 && html`<p class="failed">Left out for lack of all four stems: ${lacking.join(', ')}.</p>`}
    ${table(['kraft-2015', 'The paper'], columns, ensembles)}`;
}

export function scopeOf({ length }: readonly Piece[]): string {
  if (length === PIECES_IN_THE_SET) return `All ${length} pieces of Bach10, as in the papers.`;
  return `${length} ${length === 1 ? 'piece' : 'pieces'} of Bach10. The papers’ figures are for all ${PIECES_IN_THE_SET}, so they compare only roughly.`;
}

export function pageOf(measured: Measured, pieces: readonly Piece[]): string {
  const body = html`<h1>The papers’ figures beside pitchpatch’s</h1>
    <p><b>${scopeOf(pieces)}</b> ${pieces.map(({ name }) => name).join(', ')}.</p>
    <p>
      Percentages of frames 10 ms apart. Pitches are rounded to MIDI notes, or to pitch classes for chroma, and unisons
      count once. Shaded rows are copied from the papers.
    </p>
    ${section2014(measured)}${section2015(measured, pieces)}`;
  return wholePage('The papers’ figures beside pitchpatch’s', body);
}
