import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { projectRoot } from './needs.ts';

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pitchpatch-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command, which `npm test` builds first. */
export function pitchpatch(words: string[], cwd = projectRoot) {
  return spawnSync(process.execPath, [join(projectRoot, 'dist/pitchpatch.js'), ...words], { cwd, encoding: 'utf8' });
}
