import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/needs.ts';
import { scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const eslint = new ESLint({ cwd: projectRoot, overrideConfig: [tseslint.configs.disableTypeChecked] });

test.each([
  ['graph-runtime/x.ts', '../nodes/ports.ts', 1],
  ['graph-runtime/x.ts', 'node:fs', 1],
  ['music/x.ts', '../graph-runtime/errors.ts', 1],
  ['dsp/x.ts', 'rxjs', 1],
  ['dsp/x.ts', '../nodes/ports.ts', 1],
  ['formats/x.ts', '../nodes/ports.ts', 1],
  ['nodes/x.ts', '../formats/audio/wav.ts', 1],
  ['nodes/x.ts', '../library/run.ts', 1],
  ['library/experiments/x.ts', '../../cli/messages.ts', 1],
  ['library/x.ts', 'node:path', 1],
  ['editor/x.ts', '../cli/messages.ts', 1],
  ['cli/x.ts', '../editor/main.ts', 1],
  ['cli/x.ts', '../library/run.ts', 0],
  ['library/x.ts', '../nodes/ports.ts', 0],
])('%s importing %s gives %i lint errors', async (filePath, module, errors) => {
  const rulesBroken = async (text) =>
    (await eslint.lintText(text, { filePath }))[0].messages.map(({ ruleId }) => ruleId);
  expect(await rulesBroken(`import '${module}';\n`)).toEqual(Array(errors).fill('no-restricted-imports'));
  expect(await rulesBroken(`await import('${module}');\n`)).toEqual(Array(errors).fill('no-restricted-syntax'));
});

test('a circle is refused, even one of a type and an import()', () => {
  writeFileSync(join(folder, 'a.ts'), "export type A = 1;\nawait import('./b.ts');\n");
  writeFileSync(join(folder, 'b.ts'), "import type { A } from './a.ts';\nexport const b: A = 1;\n");
  const command = join(projectRoot, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const words = [command, '--config', join(projectRoot, '.dependency-cruiser.json'), '.'];
  const { status, stdout } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining('no-circles') });
});
