// The HTML report of `eval`.
import {
  AVERAGING,
  type Evaluation,
  frameF,
  noteF,
  type Outcome,
  type PatchEvaluation,
} from '../../../library/experiments/evaluation.ts';
import { differenceTable, INTERVAL_TEXT } from '../../../library/experiments/tables/differences.ts';
import { trackTable } from '../../../library/experiments/tables/tracks.ts';
import { counted, percent } from '../../../library/wording.ts';
import { nameTruth } from '../../scoring/pairs.ts';
import { html, type Markup } from '../../scoring/report/html.ts';
import { meter } from '../../scoring/report/meter.ts';
import { wholePage } from '../../scoring/report/page.ts';
import { tableCard } from '../../scoring/report/table-card.ts';
import { detailTables, methodText } from '../../scoring/tables.ts';
import { extentOf, pianoRoll } from './piano-roll.ts';

function summaryCard({ name, mean }: PatchEvaluation): Markup {
  return html`<div class="card">
    <h3>${name}</h3>
    ${meter('Frame F', frameF(mean))}${meter('Note F', noteF(mean))}
  </div>`;
}

function trackCard({ pairs, patches }: Evaluation, track: number, outcomes: readonly Outcome[]): Markup {
  const rolls = outcomes.flatMap((outcome) =>
    'error' in outcome ? [] : [outcome.rolls?.frames, outcome.rolls?.notes],
  );
  const extent = extentOf(rolls.filter((roll) => roll !== undefined));
  const panels = outcomes.map((outcome, at) => {
    const caption = (text: string): Markup => html`<div class="caption"><b>${patches[at].name}</b> ${text}</div>`;
    if ('error' in outcome) return caption(`Failed: ${outcome.error}`);
    const { frames, notes } = outcome.scores;
    const rates = {
      frames: [frames?.['F-measure'], frames?.Precision, frames?.Recall],
      notes: [notes?.['F-measure_no_offset'], notes?.Precision_no_offset, notes?.Recall_no_offset],
    };
    return (['frames', 'notes'] as const).map((kind) => {
      const roll = outcome.rolls?.[kind];
      const [f, precision, recall] = rates[kind].map(percent);
      const panel = roll
        ? [
            caption(`F ${f} · precision ${precision} · recall ${recall}`),
            pianoRoll(roll, extent, `Piano roll of ${kind}`),
          ]
        : caption(`There are no ${kind} to compare.`);
      return html`<div class="of-${kind}">${panel}</div>`;
    });
  });
  return html`<section class="card track" id="track-${track}">
    <h3>${pairs[track].name}</h3>
    <div class="scroll"><div class="rolls" style="--seconds: ${extent.seconds}">${panels}</div></div>
  </section>`;
}

function switchOf(name: string, choices: Readonly<Record<string, string>>): Markup {
  const radios = Object.entries(choices).map(
    ([id, label], at) =>
      html`<label><input type="radio" name="${name}" id="${id}" ${at === 0 && 'checked'} />${label}</label>`,
  );
  return html`<div class="switch" role="radiogroup" aria-label="${name}">${radios}</div>`;
}

function fileCard(heads: readonly string[], rows: readonly (readonly string[])[]): Markup {
  return html`<div class="card">
    <table class="files">
      <thead>
        <tr>
          ${heads.map((head) => html`<th class="name">${head}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map((text) => html`<td>${text}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

function withoutCommonFolder(paths: readonly string[]): (path: string) => string {
  let folder = paths[0];
  do folder = folder.replace(/[^/\\]*.$/s, '');
  while (!paths.every((path) => path.startsWith(folder)));
  return (path) => path.slice(folder.length);
}

/** `outcomes` has a list for each patch, with an entry for each pair. */
export function reportPage(title: string, evaluation: Evaluation, outcomes: readonly (readonly Outcome[])[]): string {
  const { pairs, leftOut, settings, patches } = evaluation;
  const method = methodText(evaluation.method);
  const shown = withoutCommonFolder([...pairs.map(({ audio }) => audio), ...leftOut.map(({ path }) => path)]);
  const body = html`<h1>${title}</h1>
    <p>Scored by pitchpatch on ${counted(pairs.length, 'track')}, in percent. ${AVERAGING}</p>
    ${settings.length > 0 && html`<p>Set in every patch: ${settings.join(', ')}</p>`}
    <div class="cards">${patches.map(summaryCard)}</div>
    ${
      patches.length > 1 &&
      html`<h2>Is the difference real?</h2>
        <p>${INTERVAL_TEXT}</p>
        ${tableCard(differenceTable(evaluation))}`
    }
    <h2>Scores by track</h2>
    <p>${method.frames}</p>
    <p>${method.notes}</p>
    ${tableCard(trackTable(evaluation), true)}
    <h2>All measures</h2>
    <p>${method.offsets} Chroma forgives the wrong octave.</p>
    <p>${method.pooling}</p>
    <div class="tables">${detailTables(patches).map((table) => tableCard(table))}</div>
    <section>
      <h2>Piano rolls</h2>
      <div class="controls">
        ${switchOf('Show', { 'show-frames': 'Frames', 'show-notes': 'Notes' })}
        ${switchOf('Zoom', { overview: 'Overview', 'close-up': 'Close-up' })}
        <span class="key hits">Hit</span><span class="key falseAlarms">False alarm</span
        ><span class="key misses">Miss</span>
      </div>
      ${pairs.map((_, track) =>
        trackCard(
          evaluation,
          track,
          outcomes.map((ofPatch) => ofPatch[track]),
        ),
      )}
    </section>
    <h2>Files</h2>
    <p>${counted(pairs.length, 'recording')} paired with truth; ${counted(leftOut.length, 'file')} left out.</p>
    <div class="tables stacked">
      ${fileCard(
        ['Recording', 'Truth'],
        pairs.map((pair) => [shown(pair.audio), nameTruth(pair)]),
      )}
      ${
        leftOut.length > 0 &&
        fileCard(
          ['Left out', 'Reason'],
          leftOut.map(({ path, reason }) => [shown(path), reason]),
        )
      }
    </div>`;
  return wholePage(`${title}: pitchpatch scores`, body);
}
