import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import { PAGE_POLICY } from './cli/commands/edit/policy.ts';

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** What the editor needs on a plain file host: its policy in the page, and a service worker that keeps its files. */
function staticSite(): Plugin {
  return {
    name: 'pitchpatch-static-site',
    enforce: 'post',
    transformIndexHtml: () => [
      { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: PAGE_POLICY }, injectTo: 'head' },
    ],
    generateBundle(_, bundle) {
      const files = ['./', 'session.json', 'icon.svg', ...Object.keys(bundle)];
      const version = createHash('sha256').update(files.join()).digest('hex').slice(0, 12);
      const script = readFileSync(inProject('editor/offline.js'), 'utf8');
      const source = script.replace("{ version: '', files: [] }", JSON.stringify({ version, files }));
      this.emitFile({ type: 'asset', fileName: 'offline.js', source });
      // The font is no module, so the list of licences that vite writes leaves it out.
      const fontLicence = readFileSync(inProject('node_modules/@fontsource-variable/inter/LICENSE'));
      this.emitFile({ type: 'asset', fileName: 'licence-of-inter.md', source: fontLicence });
    },
  };
}

export default defineConfig({
  root: inProject('editor'),
  base: './',
  plugins: [staticSite()],
  build: {
    outDir: inProject('dist/editor'),
    emptyOutDir: true,
    target: 'es2023',
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
    license: { fileName: 'licences.md' },
    rolldownOptions: {
      // One build for the page, the worker and what node modules import, so that all share one copy of each module.
      input: {
        page: inProject('editor/index.html'),
        worker: inProject('editor/worker/main.ts'),
        'live-worker': inProject('editor/live/worker/main.ts'),
        'capture-worklet': inProject('editor/live/capture-worklet.ts'),
        pitchpatch: inProject('library/index.ts'),
        rxjs: inProject('editor/rxjs.ts'),
      },
      preserveEntrySignatures: 'exports-only',
      output: {
        entryFileNames: ({ name }) => (name === 'page' ? 'assets/page-[hash].js' : '[name].js'),
        // Not every host knows that .mjs is JavaScript.
        assetFileNames: ({ names }) => `assets/[name]-[hash]${names[0]?.endsWith('.mjs') ? '.js' : '[extname]'}`,
      },
      // litegraph's number prompt calls eval. The editor never opens that prompt, and the policy forbids it.
      checks: { eval: false },
      // The WebAssembly loaders import Node's `module` on a path that a browser never takes.
      external: ['module'],
    },
  },
});
