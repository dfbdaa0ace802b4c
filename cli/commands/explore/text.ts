import type { Exploration } from '../../../library/experiments/explore/exploration.ts';
import { gainTable, INTERVAL_TEXT } from '../../../library/experiments/tables/differences.ts';
import { contributionTable, hybridTable, letterOf } from '../../../library/experiments/tables/exploration.ts';
import { counted } from '../../../library/wording.ts';
import { formatTable, oneLine } from '../../scoring/terminal-table.ts';

export const CONTRIBUTION_TEXT =
  'The points that are lost when a stage is bypassed and the rest is calibrated. A needed stage cannot be bypassed.';

export function trialsText({ trials, failed }: Exploration): string {
  const failures = failed > 0 ? `, of which ${failed} failed while running` : '';
  return `${counted(trials, 'wiring')} tried${failures}. The hybrids’ scores are on excerpts of the searched recordings.`;
}

export function explorationText(found: Exploration): string {
  const changes = found.hybrids.flatMap((hybrid) =>
    hybrid.changes.map((change, at) => oneLine(`${(at === 0 ? letterOf(found, hybrid) : '').padEnd(3)}${change}`)),
  );
  const parts = [
    found.contributions.length > 0 && `${formatTable(contributionTable(found))}\n${CONTRIBUTION_TEXT}`,
    `${formatTable(hybridTable(found))}\n${trialsText(found)}`,
    changes.join('\n'),
    found.searched && [formatTable(gainTable(found)), found.heldBack?.interval ? INTERVAL_TEXT : []].flat().join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}
