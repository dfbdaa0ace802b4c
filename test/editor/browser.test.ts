// The suites in browser/ run from this one file, so that they share one browser. They use the editor in dist/.
import { afterAll, afterEach } from 'vitest';
import { closeBrowser, closePages } from './browser/setting.ts';
import './browser/floors.ts';
import './browser/patching.ts';
import './browser/seeing.ts';
import './browser/papers.ts';
import './browser/files.ts';
import './browser/storage.ts';
import './browser/notes.ts';
import './browser/experiments.ts';
import './browser/finish.ts';

afterEach(closePages);
afterAll(closeBrowser);
