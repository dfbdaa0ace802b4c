import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AnyNode, NodeSet } from '../graph-runtime/declare/node-set.ts';
import type { Patch } from '../graph-runtime/document/patch.ts';
import { InputError, messageOf, quote } from '../graph-runtime/errors.ts';
import type { Plan } from '../graph-runtime/plan/plan.ts';
import { planPatch } from '../graph-runtime/plan/plan-patch.ts';
import { findSetting } from '../graph-runtime/plan/settings.ts';
import { nodesOfModule } from '../library/node-module.ts';
import { nodeSetWith } from '../library/node-set.ts';
import { DEFAULT_PRESET } from '../library/presets.ts';
import { assertRunnable } from '../library/results.ts';
import { UsageError } from '../library/usage-error.ts';
import { fileError, quotePath } from './file-errors.ts';
import { loadPatch } from './patch-file.ts';
import type { PatchOptions } from './patch-options.ts';

/** What -p, --set and --nodes come to. */
export interface Setup {
  readonly patch: Patch;
  /** The user's own nodes, as `createRun` takes them. */
  readonly nodes: readonly AnyNode[];
  readonly nodeSet: NodeSet;
}

export interface CheckedSetup extends Setup {
  /** With no audio bound to it. */
  readonly plan: Plan;
}

export async function loadUserNodes(files: readonly string[] = []): Promise<AnyNode[]> {
  const load = async (file: string): Promise<AnyNode[]> => {
    await access(file).catch((error: unknown) => {
      throw fileError(error, 'load nodes from', file);
    });
    try {
      return await nodesOfModule((await import(pathToFileURL(resolve(file)).href)) as object);
    } catch (error) {
      throw new InputError(`Cannot load nodes from ${quotePath(file)}: ${messageOf(error)}`, { cause: error });
    }
  };
  return (await Promise.all(files.map(load))).flat();
}

function applySetting(patch: Patch, nodeSet: NodeSet, assignment: string): Patch {
  const equals = assignment.indexOf('=');
  if (equals < 1) throw new UsageError(`--set takes node.param=value, but got ${quote(assignment)}.`);
  return findSetting(patch, nodeSet, assignment.slice(0, equals).trim()).set(assignment.slice(equals + 1));
}

/** Loads a patch and applies the settings, without checking that it can run. */
export async function loadUncheckedSetup(
  nameOrPath: string = DEFAULT_PRESET,
  options: PatchOptions = {},
): Promise<Setup> {
  const [loaded, nodes] = await Promise.all([loadPatch(nameOrPath), loadUserNodes(options.nodes)]);
  const nodeSet = nodeSetWith(nodes);
  const patch = (options.set ?? []).reduce((edited, assignment) => applySetting(edited, nodeSet, assignment), loaded);
  return { patch, nodes, nodeSet };
}

/** Loads and checks a patch, so that a fault in it is reported once, before any audio is opened. */
export async function loadSetup(nameOrPath?: string, options?: PatchOptions): Promise<CheckedSetup> {
  const setup = await loadUncheckedSetup(nameOrPath, options);
  const plan = planPatch(setup.patch, setup.nodeSet);
  assertRunnable(plan);
  return { ...setup, plan };
}
