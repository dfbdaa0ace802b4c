import type { Command } from 'commander';

async function showPresets(name: string | undefined): Promise<void> {
  const [{ DEFAULT_PRESET, preset, presetFiles }, { stringifyPatch }, { definitions, printBlocks }] = await Promise.all(
    [import('../../library/presets.ts'), import('../../graph-runtime/document/save.ts'), import('../columns.ts')],
  );
  if (name !== undefined) return void process.stdout.write(stringifyPatch(preset(name)));
  const rows = presetFiles.map((file): [string, string] => {
    const { title, description } = preset(file.name);
    return [file.name, `${file.name === DEFAULT_PRESET ? '(default) ' : ''}${title}. ${description?.split('\n')[0]}`];
  });
  printBlocks([
    definitions(rows),
    'Run one with -p NAME. To start a patch of your own: pitchpatch presets NAME > my.json',
  ]);
}

export function addPresetsCommand(program: Command): void {
  program
    .command('presets')
    .description('list the presets, or print one as a patch file')
    .argument('[name]', 'the preset to print')
    .action(showPresets);
}
