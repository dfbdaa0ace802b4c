export function addEditCommand(): void {}
