export function addEvalCommand(): void {}
