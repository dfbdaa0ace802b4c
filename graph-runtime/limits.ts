/** Bounds that make a stranger's patch safe to open. Each is far above real use. */
export const LIMITS = {
  /** Characters in a patch file. */
  patchSize: 4_000_000,
  /** Nodes in a patch, with every subpatch expanded. */
  nodes: 2000,
  /** Nodes in a row. A packet passes through them in nested calls, and the stack has to hold those. */
  chain: 200,
  /** Subpatches and loops inside each other. */
  nesting: 16,
  /** Runs of a loop's body in one frame. The caps of nested loops multiply. */
  iterations: 1000,
} as const;
