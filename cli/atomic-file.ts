import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import stubborn from 'stubborn-fs';
import { InputError, messageOf } from '../graph-runtime/errors.ts';
import { fileError, quotePath } from './file-errors.ts';
import { keep, removeNow, removeOnExit } from './temporary-files.ts';

const BUFFER_CHARACTERS = 1 << 14;
const MOST_LINKS = 40;
/** On Windows, a virus scanner or an indexer holds a new file for a moment, and renaming it fails meanwhile. */
const RENAME_PATIENCE_MS = 2000;

/** The file that a write to this path reaches, also through a link whose target does not exist yet. */
export function followLinks(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS; links++) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/**
 * A file that appears whole or not at all. It is written under a hidden name in the same folder, which is made if need
 * be, and renamed by `commit`. Until then an older file of that name is untouched.
 */
export class AtomicFile {
  private readonly path: string;
  private target: string;
  /** Absent for a device or a pipe, which cannot be replaced and so is written directly. */
  private temporary?: string;
  private descriptor?: number;
  private text = '';

  constructor(path: string) {
    this.path = this.target = path;
    this.attempt(() => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) {
        this.descriptor = fs.openSync(path, 'w');
        return;
      }
      // Renaming would get round a file's write protection.
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      this.target = followLinks(path);
      fs.mkdirSync(dirname(this.target), { recursive: true });
      this.temporary = join(dirname(this.target), `.pitchpatch-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
      removeOnExit(this.temporary);
      this.descriptor = fs.openSync(this.temporary, 'wx', existing ? existing.mode & 0o777 : 0o666);
    });
  }

  write(piece: string | Uint8Array): void {
    if (typeof piece === 'string') this.text += piece;
    if (typeof piece !== 'string' || this.text.length >= BUFFER_CHARACTERS) this.flush();
    if (typeof piece !== 'string') this.append(piece);
  }

  /** For a header that holds a length, which is known only at the end. */
  overwriteStart(bytes: Uint8Array): void {
    this.flush();
    this.attempt(() => fs.writeSync(this.descriptor ?? -1, bytes, 0, bytes.length, 0));
  }

  /** Gets everything onto the disk. */
  close(): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.flush();
    this.attempt(() => {
      if (this.temporary) fs.fsyncSync(descriptor);
      this.descriptor = undefined;
      fs.closeSync(descriptor);
    });
  }

  /** If the finished file cannot take its name, it stays under the hidden one, which the error gives. */
  commit(): void {
    this.close();
    const { temporary } = this;
    if (!temporary) return;
    this.temporary = undefined;
    try {
      stubborn.retry.renameSync({ timeout: RENAME_PATIENCE_MS })(temporary, this.target);
    } catch (error) {
      const kept = fs.existsSync(temporary) ? ` The finished file is kept as ${quotePath(temporary)}.` : '';
      throw new InputError(messageOf(fileError(error, 'write', this.path)) + kept, { cause: error });
    } finally {
      keep(temporary);
    }
  }

  /** Leaves nothing behind. After `commit` it does nothing, so it suits a `finally`. */
  discard(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    if (this.temporary) removeNow(this.temporary);
    this.descriptor = this.temporary = undefined;
  }

  private flush(): void {
    if (this.text !== '') this.append(this.text);
    this.text = '';
  }

  private append(data: string | Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) throw new Error(`${this.path} is closed`);
    this.attempt(() => fs.writeFileSync(descriptor, data));
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw fileError(error, 'write', this.path);
    }
  }
}

/** A full disk changes none of the files, and one that cannot take its name does not cost the others. */
export function commitAll(files: readonly AtomicFile[]): void {
  for (const file of files) file.close();
  const faults: string[] = [];
  for (const file of files) {
    try {
      file.commit();
    } catch (error) {
      faults.push(messageOf(error));
    }
  }
  if (faults.length > 0) throw new InputError(faults.join(' '));
}

export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  const file = new AtomicFile(path);
  file.write(content);
  file.commit();
}
