export function addWorkerCommand(): void {}
