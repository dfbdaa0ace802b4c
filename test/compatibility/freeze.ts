// npm run freeze -- VERSION: records what this release promises, and gives the package that version.
import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import * as library from '../../cli/library.ts';
import { projectRoot } from '../support/needs.ts';
import { freezeRelease } from './release.ts';
import { presentSurface, releasedSurface, SURFACE_FILE } from './surface.ts';

const [version = ''] = process.argv.slice(2);
try {
  const [released, present] = [releasedSurface(), new Set(presentSurface())];
  const lost = released.filter((fact) => !present.has(fact));
  if (lost.length > 0) throw new Error(`These were released, and are gone:\n${lost.join('\n')}`);
  await freezeRelease(version, library);
  writeFileSync(SURFACE_FILE, `${[...present].sort().join('\n')}\n`);
  // `--resume` and the queue tell releases apart by it.
  execSync(`npm version ${version} --no-git-tag-version --allow-same-version --silent`, { cwd: projectRoot });
  console.log(
    `Froze ${version}: ${library.presetNames.length} presets, the models, and ${present.size - released.length} new lines of surface.`,
  );
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
