// The HTML report of `explore`.
import type { Exploration, Hybrid } from '../../../library/experiments/explore/exploration.ts';
import { SCORES } from '../../../library/experiments/objectives.ts';
import { gainTable, INTERVAL_TEXT } from '../../../library/experiments/tables/differences.ts';
import { contributionTable, letterOf } from '../../../library/experiments/tables/exploration.ts';
import { percent } from '../../../library/wording.ts';
import { html, Markup } from '../../scoring/report/html.ts';
import { wholePage } from '../../scoring/report/page.ts';
import { tableCard } from '../../scoring/report/table-card.ts';
import { evenTicks } from '../tune/report/axis.ts';
import { CONTRIBUTION_TEXT, trialsText } from './text.ts';

const PLOT = { width: 640, height: 340, left: 44, right: 50, top: 24, bottom: 44 };

const PAGE_STYLE = new Markup(`
.plot { display: block; width: ${PLOT.width}px; max-width: 100%; }
.plot text { font-size: 12px; fill: var(--soft); text-anchor: middle; }
.plot .level { text-anchor: end; dominant-baseline: middle; }
.plot .name { fill: var(--ink); font-weight: 600; text-anchor: start; dominant-baseline: middle; }
.plot .left { text-anchor: end; }
.plot line { stroke: var(--line); }
.plot circle { fill: var(--hit); }
.plot .best { fill: var(--false-alarm); }
.plot .start { fill: none; stroke: var(--ink); stroke-width: 1.8; }
.hybrids td, .hybrids th { vertical-align: top; }
.hybrids .words { text-align: left; white-space: normal; }
.hybrids ol { margin: 0; padding-left: 20px; }
`);

function speedPlot(found: Exploration): Markup {
  const { width, height, left, right, top, bottom } = PLOT;
  const points = [found.start, ...found.hybrids];
  const scores = points.map(({ score }) => 100 * score);
  const [low, high] = [Math.floor(Math.min(...scores) - 0.5), Math.ceil(Math.max(...scores) + 0.5)];
  const fastest = 1.1 * Math.max(...points.map(({ speed = 0 }) => speed));
  const x = (speed: number): number => Math.round(left + ((width - left - right) * speed) / fastest);
  const y = (score: number): number => Math.round(top + ((height - top - bottom) * (high - score)) / (high - low));
  const levels = evenTicks(low, high, 5, 1).map(
    (score) =>
      html`<line x1="${left}" x2="${width - right}" y1="${y(score)}" y2="${y(score)}" /><text
          class="level"
          x="${left - 8}"
          y="${y(score)}"
          >${score}</text
        >`,
  );
  const speeds = evenTicks(0, fastest, 6, 1).map(
    (speed) => html`<text x="${x(speed)}" y="${height - bottom + 18}">${speed}</text>`,
  );
  const dots = points.map((hybrid) => {
    const [cx, cy] = [x(hybrid.speed ?? 0), y(100 * hybrid.score)];
    const isCrowded = points.some(
      ({ speed = 0, score }) => x(speed) > cx && x(speed) < cx + 56 && Math.abs(y(100 * score) - cy) < 12,
    );
    const role = hybrid === found.start ? 'start' : hybrid === found.best && 'best';
    return html`<circle class="${role}" cx="${cx}" cy="${cy}" r="5" /><text
        class="name ${isCrowded && 'left'}"
        x="${cx + (isCrowded ? -8 : 8)}"
        y="${cy}"
        >${letterOf(found, hybrid)}</text
      >`;
  });
  return html`<div class="card">
    <svg class="plot" viewBox="0 0 ${width} ${height}" role="img" aria-label="Score against speed">
      ${levels}${speeds}${dots}
      <text class="name" x="4" y="8">${SCORES[found.score].label}, %</text>
      <text x="${(left + width - right) / 2}" y="${height - 6}">Speed, as a multiple of real time</text>
    </svg>
  </div>`;
}

function hybridRow(found: Exploration, hybrid: Hybrid): Markup {
  return html`<tr class="${hybrid === found.best && 'mean'}">
    <th scope="row">${letterOf(found, hybrid)}${hybrid === found.best && ' (written)'}</th>
    <td>${percent(hybrid.score)}</td>
    <td>${hybrid.speed?.toFixed(0) ?? '-'}</td>
    <td class="words">
      <ol>
        ${hybrid.changes.map((change) => html`<li>${change}</li>`)}
      </ol>
    </td>
  </tr>`;
}

export function explorationPage(patchName: string, found: Exploration): string {
  const { label } = SCORES[found.score];
  const body = html`<h1>Exploring ${patchName}</h1>
    ${
      found.stopped
        ? html`<p>The search was stopped, so speeds and the held-back gain were not measured.</p>`
        : html`<p>
              The search never saw the held-back recordings, so their gain is the one to expect on other music.
              ${INTERVAL_TEXT}
            </p>
            <div class="tables">${tableCard(gainTable(found))}</div>`
    }
    <h2>The best hybrids</h2>
    <p>${trialsText(found)}</p>
    <div class="tables stacked">
      ${!found.stopped && speedPlot(found)}
      <div class="card">
        <table class="hybrids">
          <thead>
            <tr>
              <th class="name">Hybrid</th>
              <th>${label}</th>
              <th>× real time</th>
              <th class="words">Changes</th>
            </tr>
          </thead>
          <tbody>
            ${[...found.hybrids, found.start].map((hybrid) => hybridRow(found, hybrid))}
          </tbody>
        </table>
      </div>
    </div>
    ${
      found.edits.length > 0 &&
      html`<h2>The written patch, edit by edit</h2>
        <div class="tables">
          <div class="card">
            <ul>
              ${found.edits.map((edit) => html`<li>${edit}</li>`)}
            </ul>
          </div>
        </div>`
    }
    <h2>What each stage contributes</h2>
    <p>${CONTRIBUTION_TEXT}</p>
    <div class="tables">${tableCard(contributionTable(found))}</div>`;
  return wholePage(`Exploring ${patchName}`, body, PAGE_STYLE);
}
