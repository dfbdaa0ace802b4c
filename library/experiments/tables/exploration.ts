// The tables of `explore`.
import type { Exploration, Hybrid } from '../explore/exploration.ts';
import { SCORES } from '../objectives.ts';
import type { Table } from './table.ts';

export const AS_IT_IS = 'As it is';

/** A, B, … from the highest score down. */
export function letterOf({ hybrids }: Exploration, hybrid: Hybrid): string {
  const at = hybrids.indexOf(hybrid);
  return at < 0 ? AS_IT_IS : at < 26 ? String.fromCharCode(65 + at) : String(at + 1);
}

export function contributionTable({ contributions }: Exploration): Table {
  return {
    title: 'Stage',
    groups: [''],
    columns: ['lost without it'],
    rows: contributions.map(({ stage, worth }) => ({ label: stage, cells: [[worth ?? 'needed']] })),
  };
}

export function hybridTable(exploration: Exploration): Table {
  const { score, start, best, hybrids } = exploration;
  return {
    title: 'Hybrid',
    groups: [''],
    columns: [SCORES[score].label, 'gain', '× real time', 'changes'],
    rows: [...hybrids, start].map((hybrid) => ({
      label: letterOf(exploration, hybrid) + (hybrid === best ? ' (written)' : ''),
      cells: [[hybrid.score, hybrid.score - start.score, hybrid.speed?.toFixed(0), String(hybrid.changes.length)]],
    })),
  };
}
