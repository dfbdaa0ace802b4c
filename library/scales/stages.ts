// The nodes of a patch as its author sees them. A plan's steps hide subpatches and the insides of loops.
import { own, splitAddress, type Graph, type Patch, type PatchNode } from '../../graph-runtime/document/patch.ts';
import { sortNodes } from '../../graph-runtime/plan/check-wires.ts';
import { bodyOf } from '../../graph-runtime/plan/describe-node.ts';
import { type Plan, stepsBehind, type Tap } from '../../graph-runtime/plan/plan.ts';
import { nodeOf, sourcesOf } from '../wires.ts';

export interface Stage {
  /** Its id behind those of its holders: `outer/inner`. */
  readonly path: string;
  readonly id: string;
  readonly node: PatchNode;
  readonly graph: Graph;
  /** The subpatch or loop that it lies in. */
  readonly holder?: Stage;
  /** By port: the output that is wired to it, as `graph` names it. */
  readonly sources: Readonly<Record<string, string>>;
  /** Its outputs that are wired on, as `graph` names them. */
  readonly outputs: readonly string[];
}

/** The name by which a plan knows an output in a stage's graph. */
export function addressIn({ holder }: Pick<Stage, 'holder'>, output: string): string {
  return holder ? `${holder.path}/${output}` : output;
}

/** Every node's id, each after those that feed it within a frame. */
export function readingOrder(graph: Graph): string[] {
  const isDelayed = (input: string): boolean => {
    const [id, port] = splitAddress(input);
    return own(graph.nodes, id)?.type === 'delay' && port === 'in';
  };
  return [...new Set([...sortNodes(graph, isDelayed).order, ...Object.keys(graph.nodes)])];
}

/** The nodes that run for the wanted streams, each after those that feed it, and a holder after its insides. */
export function stagesBehind(patch: Patch, plan: Plan, wanted: readonly Tap[]): Stage[] {
  const running = new Set(stepsBehind(plan.steps, wanted).map(({ id }) => id));
  const walk = (graph: Graph, holder?: Stage): Stage[] =>
    readingOrder(graph).flatMap((id) => {
      const node = graph.nodes[id];
      const wired = new Set(graph.wires.map(({ from }) => from).filter((from) => nodeOf(from) === id));
      const outputs = [...wired].filter((from) => running.has(plan.taps.get(addressIn({ holder }, from))?.step ?? ''));
      if (outputs.length === 0 || node.bypass) return [];
      const sources = sourcesOf(graph.wires, id);
      const stage = { path: addressIn({ holder }, id), id, node, graph, holder, sources, outputs };
      const body = bodyOf(node, patch);
      return [...(body ? walk(body, stage) : []), stage];
    });
  return walk(patch);
}

/** A parameter's name for `--set`: that of the outermost control which sets it, since a control overrides its target. */
export function settingName(stage: Stage, param: string): string {
  const [control, targets] =
    Object.entries(stage.graph.controls ?? {}).find(([, all]) => all.includes(`${stage.id}.${param}`)) ?? [];
  if (control !== undefined && stage.holder) return settingName(stage.holder, control);
  return control !== undefined && targets?.length !== 1 ? control : `${stage.path}.${param}`;
}
