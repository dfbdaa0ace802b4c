export function addPresetsCommand(): void {}
