import { Option } from 'commander';

/** The values of the options below. They are plain data, so they can be sent to a worker. */
export interface PatchOptions {
  readonly set?: readonly string[];
  readonly nodes?: readonly string[];
}

/** Gathers the values of an option that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function patchOption(description: string = 'a preset’s name or a patch file'): Option {
  return new Option('-p, --patch <patch>', description);
}

export function setOption(): Option {
  const description = 'change a parameter or control; inside a subpatch, outer/inner.param (repeatable)';
  return new Option('--set <node.param=value>', description).argParser(repeated);
}

export function nodesOption(): Option {
  return new Option('--nodes <file>', 'load your own node types from a JavaScript module (repeatable)').argParser(
    repeated,
  );
}
