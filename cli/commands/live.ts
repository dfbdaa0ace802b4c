export function addLiveCommand(): void {}
