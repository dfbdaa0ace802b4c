import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { InvalidArgumentError, type Command } from 'commander';
import { UsageError } from '../../../library/usage-error.ts';
import { warn } from '../../messages.ts';
import { nodesOption } from '../../patch-options.ts';
import { isFolder } from './is-folder.ts';
import type { Served } from './server.ts';

interface EditOptions {
  readonly port?: number;
  readonly open: boolean;
  readonly nodes?: readonly string[];
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

async function openBrowser(url: string): Promise<void> {
  const { spawn } = await import('node:child_process');
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => warn('No browser could be started. Open the address yourself.'))
    .unref();
}

/** The first bytes of a regular file, or an error that says why there are none. */
async function headOf(path: string): Promise<Buffer> {
  const { fileError, quotePath } = await import('../../file-errors.ts');
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(64), 0, 64, 0).finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  } catch (error) {
    const named = fileError(error, 'read', path);
    throw named === error ? new UsageError(`${quotePath(path)} must be a file.`) : named;
  }
}

/** The first argument may be the patch or the audio. A patch is JSON, so its content tells. */
async function isAudio(argument: string): Promise<boolean> {
  if (isFolder(argument)) return true;
  if (/\.json$/i.test(argument)) return false;
  if (!existsSync(argument)) return /\.\w+$/.test(argument);
  return !/^[\s\0\xef\xbb\xbf\xfe\xff]*(\{|\/[\0]?[/*])/.test((await headOf(argument)).toString('latin1'));
}

async function recordingsToServe(paths: readonly string[]): Promise<Pick<Served, 'audioFile' | 'dataSet'>> {
  if (paths.length > 1 || paths.some(isFolder)) {
    const [{ findDataSet }, { expandWildcards }] = await Promise.all([
      import('./data-set.ts'),
      import('../../wildcards.ts'),
    ]);
    return { dataSet: findDataSet(expandWildcards(paths)) };
  }
  for (const path of paths) await headOf(path);
  return { audioFile: paths.at(0) };
}

async function filesToServe(first: string | undefined, rest: readonly string[]): Promise<Omit<Served, 'site'>> {
  const [{ presetNames }, { loadPatch }] = await Promise.all([
    import('../../../library/presets.ts'),
    import('../../patch-file.ts'),
  ]);
  const isPreset = first !== undefined && presetNames.includes(first);
  const isRecording =
    first !== undefined && !isPreset && (rest.length === 0 || existsSync(first)) && (await isAudio(first));
  const [patch, recordings] = isRecording ? [undefined, [first, ...rest]] : [first, rest];
  const audio = await recordingsToServe(recordings);
  if (patch === undefined || isPreset) return { preset: patch, ...audio };
  if (existsSync(patch) || !/\.json$/i.test(patch)) await loadPatch(patch);
  else warn(`${patch} does not exist yet. Saving in the editor creates it.`);
  return { patchFile: patch, ...audio };
}

async function edit(patch: string | undefined, audio: string[], options: EditOptions): Promise<void> {
  const [{ serveEditor }, { findSite }] = await Promise.all([import('./server.ts'), import('./site.ts')]);
  const files = await filesToServe(patch, audio);
  for (const path of options.nodes ?? []) await headOf(path);
  const { url } = await serveEditor({ ...files, site: findSite(), nodeFiles: options.nodes }, options.port);
  process.stdout.write(`${url}\n`);
  process.stderr.write('The editor is running at that address. Press Ctrl+C to stop it.\n');
  if (options.open) await openBrowser(url);
}

export function addEditCommand(program: Command): void {
  program
    .command('edit')
    .description('open the editor in a browser')
    .argument('[patch]', 'a preset’s name, or a patch file that Ctrl+S writes back to')
    .argument('[audio...]', 'a recording to open in place of the demo, or folders of recordings with truth to score')
    .option('--port <number>', 'listen on this port; 0 takes any free one (default: 7440, or the next free)', parsePort)
    .option('--no-open', 'only print the address')
    .addOption(nodesOption())
    .action(edit);
}
