// The HTML report of a search.
import { AVERAGING } from '../../../../library/experiments/evaluation.ts';
import { SCORES } from '../../../../library/experiments/objectives.ts';
import type { Dimension } from '../../../../library/experiments/search/dimension.ts';
import type { Comparison, Tuning } from '../../../../library/experiments/tuning.ts';
import { counted, percent } from '../../../../library/wording.ts';
import { html, Markup } from '../../../scoring/report/html.ts';
import { meter } from '../../../scoring/report/meter.ts';
import { wholePage } from '../../../scoring/report/page.ts';
import { coursePlot, parameterPlot } from './plots.ts';
import { capitalised, gainOf, intervalText } from './text.ts';

const PLOT_STYLE = new Markup(`
.plots { display: grid; gap: 12px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 320px), 1fr)); }
.plots p { margin-bottom: 6px; font-size: 14px; }
.plots b { color: var(--ink); }
.tables { align-items: flex-start; }
.scatter { display: block; width: 100%; }
.scatter text { font-size: 11px; fill: var(--soft); text-anchor: middle; }
.scatter .level { text-anchor: end; dominant-baseline: middle; }
.scatter line { stroke: var(--line); }
.scatter polyline { fill: none; stroke: var(--hit); stroke-width: 1.5; stroke-linejoin: round; }
.trial { fill: var(--soft); fill-opacity: 0.45; }
.before { fill: none; stroke: var(--ink); stroke-width: 1.8; }
.after { fill: var(--false-alarm); }
`);

function summaryCard(title: string, part: Comparison): Markup {
  return html`<div class="card">
    <h3>${title}: ${counted(part.tracks.length, 'recording')}</h3>
    ${meter('Before', part.before)}${meter(`After (${gainOf(part)})`, part.after)}
  </div>`;
}

function parameterCard(dimension: Dimension, { best, trials }: Tuning): Markup {
  const { name, present, unit = '' } = dimension;
  const change = best[name] === present ? 'Stays at' : `From ${present} to`;
  return html`<div class="card">
    <h3>${name}</h3>
    <p>${change} <b>${String(best[name])}</b> ${unit}</p>
    ${parameterPlot(dimension, trials)}
  </div>`;
}

function trackCard(title: string, { tracks }: Comparison): Markup {
  const rows = tracks.map(
    (track) =>
      html`<tr>
        <th scope="row">${track.name}</th>
        <td>${percent(track.before)}</td>
        <td>${percent(track.after)}</td>
        <td class="${gainOf(track).startsWith('-') && 'failed'}">${gainOf(track)}</td>
      </tr>`,
  );
  return html`<div class="card">
    <table>
      <thead>
        <tr>
          <th class="name">${title}</th>
          <th>before</th>
          <th>after</th>
          <th>gain</th>
        </tr>
      </thead>
      <tbody>
        ${rows}
      </tbody>
    </table>
  </div>`;
}

export function tuningPage(patchName: string, tuning: Tuning): string {
  const { score, parameters, searched, heldBack, trials } = tuning;
  const parts = [['Searched', searched] as const, ...(heldBack ? [['Held back', heldBack] as const] : [])];
  const body = html`<h1>Tuning ${patchName}</h1>
    <p>${capitalised(SCORES[score].label)}, in percent, after ${counted(trials.length - 1, 'trial')}. ${AVERAGING}</p>
    <div class="cards">${parts.map(([title, part]) => summaryCard(title, part))}</div>
    ${heldBack && html`<p>${intervalText(heldBack)}</p>`}
    <h2>Score against each parameter</h2>
    <p>
      Each dot is a trial, in which other parameters may have changed too. The line joins the best trials. The ring is
      the patch as it was, and the orange dot the result. Triangles lie below the scale.
    </p>
    <div class="plots">
      ${parameters.map((dimension) => parameterCard(dimension, tuning))}
      <div class="card">
        <h3>The course of the search</h3>
        <p>By the trial’s number</p>
        ${coursePlot(trials)}
      </div>
    </div>
    <h2>Scores by track</h2>
    <p>The search never saw the held-back recordings, so their gain is the one to expect on other music.</p>
    <div class="tables">${parts.map(([title, part]) => trackCard(title, part))}</div>`;
  return wholePage(`Tuning ${patchName}`, body, PLOT_STYLE);
}
