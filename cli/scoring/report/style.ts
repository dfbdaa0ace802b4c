import { Markup } from './html.ts';

// The three verdicts differ in lightness as well as in hue, so that colour-blind readers can tell them apart.
export const STYLE = new Markup(`
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1b2130; --soft: #5f6878; --line: #e1e4ea; --stripe: #f4f5f8;
  --hit: #1f6fd0; --false-alarm: #e8501e; --miss: #f0bb3c; --zoom: 14px;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b1f28; --ink: #e6e9ef; --soft: #9aa3b4; --line: #303644; --stripe: #20252f;
    --hit: #4d9bf5; --false-alarm: #f2582a; --miss: #f3d275;
  }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 40px 24px 64px; max-width: 1240px; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 28px; letter-spacing: -0.02em; overflow-wrap: anywhere; }
h2 { margin: 40px 0 4px; font-size: 19px; }
h3 { margin: 0; font-size: 15px; overflow-wrap: anywhere; }
p { margin: 2px 0; color: var(--soft); }
p:has(+ :not(p)) { margin-bottom: 14px; }
a { color: inherit; text-decoration-color: var(--line); text-underline-offset: 3px; }
a:hover { color: var(--hit); text-decoration-color: currentColor; }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 10px; padding: 14px 18px; overflow-x: auto; }
.cards { display: grid; gap: 12px; grid-template-columns: repeat(auto-fit, minmax(230px, 1fr)); }
.tables { display: flex; flex-wrap: wrap; gap: 12px; }
.tables .card { flex: 1 1 auto; min-width: min(100%, 540px); }
.stacked .card { flex-basis: 100%; }
.figure { display: grid; grid-template-columns: 1fr auto; align-items: baseline; margin-top: 6px; color: var(--soft); }
.figure b { font-size: 24px; color: var(--ink); }
.meter { grid-column: 1 / 3; height: 5px; border-radius: 3px;
  background: linear-gradient(to right, var(--hit) var(--share), var(--line) 0); }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th, td { padding: 4px 10px; text-align: right; white-space: nowrap; font-weight: 400; }
tr > :first-child { text-align: left; padding-left: 0; }
thead th { color: var(--soft); font-size: 13px; }
thead .name { color: var(--ink); font-weight: 600; font-size: 14px; }
thead tr:last-child th { border-bottom: 1px solid var(--line); }
.first { border-left: 1px solid var(--line); }
tbody tr:not(.heading):hover { background: var(--stripe); }
.heading th { padding-top: 12px; font-weight: 600; }
.mean > * { background: var(--stripe); }
.total > * { border-top: 2px solid var(--ink); font-weight: 600; padding-top: 7px; }
.best { color: var(--hit); font-weight: 700; }
.failed { color: var(--false-alarm); }
.files td, .files th { text-align: left; white-space: normal; overflow-wrap: anywhere; vertical-align: top; width: 55%; }
.controls { position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 8px 20px; align-items: center;
  padding: 10px 0; background: var(--page); font-size: 14px; }
.switch { display: flex; border: 1px solid var(--line); border-radius: 7px; overflow: hidden; background: var(--card); }
.switch label { padding: 4px 14px; cursor: pointer; }
.switch input { position: absolute; opacity: 0; }
.switch label:has(:checked) { background: var(--ink); color: var(--card); }
.switch:has(:focus-visible) { outline: 2px solid var(--hit); }
.key::before { content: ''; display: inline-block; width: 20px; height: 8px; margin-right: 7px; border-radius: 2px;
  background: var(--colour); }
.hits { --colour: var(--hit); }
.falseAlarms { --colour: var(--false-alarm); }
.misses { --colour: var(--miss); }
body:has(#show-frames:checked) .of-notes, body:has(#show-notes:checked) .of-frames { display: none; }
body:has(#close-up:checked) { --zoom: 110px; }
.track { margin-bottom: 12px; scroll-margin-top: 56px; content-visibility: auto; contain-intrinsic-size: auto 600px; }
.scroll { overflow-x: auto; }
.rolls { min-width: calc(var(--seconds) * var(--zoom)); }
.caption { position: sticky; left: 0; width: fit-content; margin: 10px 0 4px; font-size: 13px; color: var(--soft); }
.caption b { color: var(--ink); font-weight: 600; margin-right: 10px; }
.roll { display: flex; }
.roll text { font-size: 10px; fill: var(--soft); }
.keys { position: sticky; left: 0; flex: none; background: var(--card); text-anchor: end; }
.plot { flex: 1; min-width: 0; }
.plot line { stroke: var(--soft); stroke-opacity: 0.25; }
.plot path { stroke: var(--colour); stroke-width: 0.9; }
/* A late note is a false alarm that lies on its own miss, which should stay visible. */
.of-notes .plot .falseAlarms { stroke-width: 0.55; }
.plot .black-keys { stroke: var(--stripe); stroke-width: 1; }
@media print { .controls { position: static; } .track { break-inside: avoid; content-visibility: visible; } }
`);
