export function addCheckCommand(): void {}
