export function addNodesCommand(): void {}
