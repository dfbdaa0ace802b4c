export function addTuneCommand(): void {}
