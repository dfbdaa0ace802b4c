export function addScoreCommand(): void {}
