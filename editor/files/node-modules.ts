import type { AnyNode, NodeSet } from '../../graph-runtime/declare/node-set.ts';
import { messageOf, PatchError, type Problem } from '../../graph-runtime/errors.ts';
import { nodesOfModule } from '../../library/node-module.ts';
import { nodeSetWith } from '../../library/node-set.ts';

/** One revision of a file that was named with `--nodes`. */
export interface NodeModule {
  readonly name: string;
  readonly url: string;
  /** Where the server found a fault in its syntax, which a browser does not tell. */
  readonly faultyLine?: number;
}

export interface LoadedNodes {
  /** The built-in nodes, with those of every module that loads. */
  readonly nodeSet: NodeSet;
  readonly nodes: readonly AnyNode[];
  readonly modules: readonly NodeModule[];
  readonly faults: readonly string[];
}

/** The innermost place in a user's module that an error came through, as `mine.js, line 12`. */
function placeOf(error: unknown, modules: readonly NodeModule[]): string | undefined {
  if (!(error instanceof Error)) return undefined;
  for (const frame of error.stack?.split('\n') ?? []) {
    const module = modules.find(({ url }) => frame.includes(`${url}:`));
    if (module) return `${module.name}, line ${parseInt(frame.split(`${module.url}:`)[1])}`;
  }
  return placeOf(error.cause, modules);
}

/** The problems in an error, each with the line of the user's module that threw it. */
export function problemsIn(error: unknown, modules: readonly NodeModule[]): readonly Problem[] {
  const problems = error instanceof PatchError ? error.problems : [{ message: messageOf(error) }];
  const place = placeOf(error, modules);
  return place ? problems.map((problem) => ({ ...problem, message: `${problem.message} (${place})` })) : problems;
}

/** An import that fails has no place in a stack, but its error quotes a name that the source has. */
async function placeOfImport(error: unknown, { name, url }: NodeModule): Promise<string> {
  const quoted = [...messageOf(error).matchAll(/["'“]([\w@/.$-]+)["'”]/g)].map(([, word]) => word);
  const lines = await fetch(url).then(async (response) => (await response.text()).split('\n'));
  const isRelative = (line: string): boolean => /\b(from|import)\s*['"]\./.test(line);
  const at = lines.findIndex(
    (line) => /\b(import|from)\b/.test(line) && (quoted.some((word) => line.includes(word)) || isRelative(line)),
  );
  return at < 0 ? name : `${name}, line ${at + 1}`;
}

async function faultOf(error: unknown, module: NodeModule): Promise<string> {
  const { name, faultyLine } = module;
  const isImport = /import|specifier/i.test(messageOf(error));
  const place =
    faultyLine === undefined
      ? (placeOf(error, [module]) ?? (await placeOfImport(error, module).catch(() => name)))
      : `${name}, line ${faultyLine}`;
  const hint = ' In the editor a module can import only "pitchpatch" and "rxjs", so bundle anything else into it.';
  return `Cannot load nodes from ${place}: ${messageOf(error)}${isImport ? hint : ''}`;
}

/** Where a module does not load, its revision among the `earlier` ones stays in use. */
export async function importNodeModules(
  wanted: readonly NodeModule[],
  earlier: readonly NodeModule[] = [],
): Promise<LoadedNodes> {
  const [nodes, modules, faults]: [AnyNode[], NodeModule[], string[]] = [[], [], []];
  let nodeSet = nodeSetWith();
  const add = async (module: NodeModule): Promise<void> => {
    const added = await nodesOfModule((await import(/* @vite-ignore */ module.url)) as object);
    nodeSet = nodeSetWith([...nodes, ...added]);
    nodes.push(...added);
    modules.push(module);
  };
  const fileOf = ({ url }: NodeModule): string => url.split('?')[0];
  for (const module of wanted) {
    try {
      await add(module);
    } catch (error) {
      faults.push(await faultOf(error, module));
      const working = earlier.find((other) => fileOf(other) === fileOf(module));
      if (working) await add(working).catch(() => {});
    }
  }
  return { nodeSet, nodes, modules, faults };
}
