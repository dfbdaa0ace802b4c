import type { NodeDefinition } from '../../../graph-runtime/declare/node.ts';
import type { Ports } from '../../../graph-runtime/declare/port.ts';
import { InputError, quote, suggest } from '../../../graph-runtime/errors.ts';
import { describeFamilies, describeParam, describePort, presetsUsing } from '../../../library/catalogue.ts';
import { nodeSetWith } from '../../../library/node-set.ts';
import { definitions, printBlocks } from '../../columns.ts';
import { loadUserNodes } from '../../load-setup.ts';
import type { PatchOptions } from '../../patch-options.ts';

function titled(title: string, rows: [string, ...string[]][]): string | false {
  return rows.length > 0 && `${title}\n${definitions(rows)}`;
}

function explain(node: NodeDefinition): void {
  const portRows = (ports: Ports): [string, string][] =>
    Object.entries(ports).map(([name, port]) => [name, `[${describePort(port)}] ${port.description}`]);
  const paramRows = Object.entries(node.params).map(([name, spec]): [string, ...string[]] => {
    const { shownDefault, range, meaning } = describeParam(spec);
    return [name, `[default ${shownDefault}; ${range}]`, ...meaning];
  });
  const presets = presetsUsing(node.type).map(({ name }) => name);
  printBlocks([
    `${node.type}: ${node.purpose}`,
    node.details,
    [node.paper, node.equation && `  ${node.equation}`].filter(Boolean).join('\n'),
    titled('Inputs', portRows(node.inputs)),
    titled('Outputs', portRows(node.outputs)),
    titled('Parameters', paramRows),
    presets.length > 0 && `See it at work in: ${presets.join(', ')}`,
  ]);
}

export async function showNodes(type: string | undefined, options: PatchOptions): Promise<void> {
  const families = describeFamilies(nodeSetWith(await loadUserNodes(options.nodes)));
  if (type === undefined) {
    const lists = families.map(([family, nodes]) =>
      titled(
        family,
        nodes.map((node) => [node.type, node.purpose]),
      ),
    );
    return printBlocks([...lists, 'For a node’s ports and parameters: pitchpatch nodes TYPE']);
  }
  const nodes = new Map(families.flatMap(([, members]) => members.map((node) => [node.type, node])));
  const node = nodes.get(type);
  if (!node) throw new InputError(`There is no node type ${quote(type)}.${suggest(type, nodes.keys())}`);
  explain(node);
}
