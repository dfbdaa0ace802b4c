import type { AnyNode } from '../graph-runtime/declare/node-set.ts';
import { describeFamilies, describeParam, describePort, presetsUsing } from '../library/catalogue.ts';
import { nodeSetWith } from '../library/node-set.ts';

function table(head: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length === 0 ? [] : [[head, head.map(() => '---'), ...rows].map(line).join('\n')];
}

function section(node: AnyNode): string[] {
  const { details, paper, equation } = node as AnyNode & Partial<Record<'details' | 'paper' | 'equation', string>>;
  const ports = (['inputs', 'outputs'] as const).flatMap((side) =>
    Object.entries(node[side]).map(([name, port]) => [
      `${side === 'inputs' ? 'in' : 'out'} \`${name}\``,
      describePort(port),
      port.description,
    ]),
  );
  const params = Object.entries(node.params).map(([name, spec]) => {
    const { shownDefault, range, meaning } = describeParam(spec);
    return [`\`${name}\``, shownDefault, range, meaning.join(' ')];
  });
  const presets = presetsUsing(node.type).map(({ name }) => `\`${name}\``);
  return [
    `### ${node.type}`,
    [node.purpose, details].filter(Boolean).join(' '),
    ...(equation ? [`    ${equation}`] : []),
    [paper && `Source: ${paper}.`, presets.length > 0 && `Used in ${presets.join(', ')}.`].filter(Boolean).join(' '),
    ...table(['Port', 'Type', 'Content'], ports),
    ...table(['Parameter', 'Default', 'Range', 'Meaning'], params),
  ].filter(Boolean);
}

/** The generated pages of the docs, by path. */
export function referencePages(): Map<string, string> {
  const nodeSet = nodeSetWith();
  const families = describeFamilies(nodeSet);
  const link = ({ type }: AnyNode): string => `[${type}](#${type})`;
  const blocks = [
    '# Node reference',
    '`npm run docs` makes this page from the nodes’ declarations. `pitchpatch nodes TYPE` prints the same for one node.',
    ...table(
      ['Family', 'Nodes'],
      families.map(([family, nodes]) => [family, nodes.map(link).join(', ')]),
    ),
    '## Port types',
    ...table(
      ['Type', 'Carries'],
      [...nodeSet.portTypes.values()].map(({ name, description }) => [`\`${name}\``, description]).sort(),
    ),
    ...families.flatMap(([family, nodes]) => [`## Family: ${family}`, ...nodes.flatMap(section)]),
  ];
  return new Map([['docs/nodes.md', `${blocks.join('\n\n')}\n`]]);
}
