import { percent } from '../../../library/wording.ts';
import { html, type Markup } from './html.ts';

/** A score as a large figure above a bar. */
export function meter(label: string, value: number | undefined): Markup {
  return html`<div class="figure">
    ${label}<b>${percent(value)}</b><span class="meter" style="--share: ${percent(value ?? 0)}%"></span>
  </div>`;
}
