import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/needs.ts';

const eslint = new ESLint({ cwd: projectRoot, overrideConfig: [tseslint.configs.disableTypeChecked] });

test.each([
  ['graph-runtime/x.ts', '../nodes/ports.ts', 1],
  ['graph-runtime/x.ts', 'node:fs', 1],
  ['nodes/x.ts', '../cli/messages.ts', 1],
  ['nodes/dsp/x.ts', 'rxjs', 1],
  ['editor/x.ts', '../cli/messages.ts', 1],
  ['cli/x.ts', '../editor/main.ts', 1],
  ['cli/x.ts', '../nodes/ports.ts', 0],
])('%s importing %s gives %i lint errors', async (filePath, module, errors) => {
  const [{ messages }] = await eslint.lintText(`import '${module}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(errors).fill('no-restricted-imports'));
});
