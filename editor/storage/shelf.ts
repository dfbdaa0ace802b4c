// Records in the browser's storage. Each kind has a shelf, and each record says its format and version.
import { createStore, delMany, get, promisifyRequest, type UseStore } from 'idb-keyval';
import type * as z from 'zod/mini';
import { InputError, messageOf } from '../../graph-runtime/errors.ts';
import { tell } from '../state/messages.ts';
import { forgetUnstored, storing } from './unstored.ts';

export interface Entry {
  /** `kind/key`. */
  readonly address: string;
  readonly kind: string;
  readonly key: string;
  readonly version: number;
  /** ISO 8601. */
  readonly time: string;
  /** Its name in the list of what is stored. */
  readonly label: string;
  readonly bytes: number;
  readonly value: unknown;
}

let opened: UseStore | undefined;
const records = (): UseStore => (opened ??= createStore('pitchpatch-work', 'records'));

export function bytesOf(value: unknown): number {
  if (value instanceof Blob) return value.size;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 8;
  return Object.values(value).reduce((sum: number, member) => sum + bytesOf(member), 0);
}

function entryOf(address: string, stored: unknown): Entry {
  const { version, time = '', label = address, value } = (stored ?? {}) as Partial<Entry>;
  const [kind, ...key] = address.split('/');
  return { address, kind, key: key.join('/'), version: Number(version), time, label, value, bytes: bytesOf(value) };
}

/** The records of one kind, or else of all, the newest first. There are none where the browser forbids storage. */
export async function allEntries(kind?: string): Promise<Entry[]> {
  try {
    // "0" is the character after "/".
    const range = kind === undefined ? undefined : IDBKeyRange.bound(`${kind}/`, `${kind}0`, false, true);
    const [addresses, stored] = await records()('readonly', (store) =>
      Promise.all([promisifyRequest(store.getAllKeys(range)), promisifyRequest<unknown[]>(store.getAll(range))]),
    );
    const all = addresses.map((address, at) => entryOf(address as string, stored[at]));
    return all.sort((a, b) => String(b.time).localeCompare(a.time));
  } catch {
    return [];
  }
}

export async function removeEntries(addresses: readonly string[]): Promise<void> {
  addresses.forEach(forgetUnstored);
  try {
    await delMany([...addresses], records());
  } catch {
    // A browser that refuses storage holds nothing to remove.
  }
}

export interface ShelfOptions<Value> {
  /** Stored records must open for ever, so it never changes. */
  readonly kind: string;
  readonly version: number;
  /** It must also read every earlier version. */
  readonly schema: z.ZodMiniType<Value>;
  /** For copies of files that the user still has: only so many of the newest stay. */
  readonly most?: number;
}

/** Nothing here throws. A failure is told to the user, who is then also asked before leaving the page. */
export class Shelf<Value> {
  readonly #options: ShelfOptions<Value>;

  constructor(options: ShelfOptions<Value>) {
    this.#options = options;
  }

  addressOf(key: string): string {
    return `${this.#options.kind}/${key}`;
  }

  async read(key: string): Promise<Value | undefined> {
    try {
      const stored = await get<unknown>(this.addressOf(key), records());
      return stored === undefined ? undefined : this.#valueOf(entryOf(this.addressOf(key), stored));
    } catch {
      return undefined;
    }
  }

  /** The newest first. */
  async readAll(): Promise<Value[]> {
    return (await allEntries(this.#options.kind)).flatMap((entry) => this.#valueOf(entry) ?? []);
  }

  /** Gives false if it could not be stored. A damaged record in its place is moved aside. */
  write(key: string, label: string, value: Value): Promise<boolean> {
    const { kind, version, most } = this.#options;
    const address = this.addressOf(key);
    return storing(address, label, async () => {
      if (most !== undefined) {
        const others = (await allEntries(kind)).filter((entry) => entry.key !== key && this.#canRead(entry));
        await removeEntries(others.slice(most - 1).map((entry) => entry.address));
      }
      await this.#change(address, (store, old) => {
        if (old && old.version > version) throw new InputError('A newer pitchpatch has stored its own there.');
        const time = new Date().toISOString();
        if (old && !this.#canRead(old))
          store.put({ ...old, label: `${old.label} (damaged)` }, `damaged/${address}/${time}`);
        store.put({ format: `pitchpatch-${kind}`, version, time, label, value }, address);
      });
    });
  }

  /** A record that cannot be read stays until the user deletes it. */
  async remove(key: string): Promise<void> {
    const address = this.addressOf(key);
    forgetUnstored(address);
    try {
      await this.#change(address, (store, old) => old && this.#canRead(old) && store.delete(address));
    } catch {
      // A browser that refuses storage holds nothing to remove.
    }
  }

  /** Reads and changes in one transaction, so that no other tab comes between. */
  #change(address: string, change: (store: IDBObjectStore, old: Entry | undefined) => unknown): Promise<void> {
    return records()('readwrite', async (store) => {
      const stored = await promisifyRequest<unknown>(store.get(address));
      change(store, stored === undefined ? undefined : entryOf(address, stored));
      await promisifyRequest(store.transaction);
    });
  }

  #canRead({ version, value }: Entry): boolean {
    return !(version > this.#options.version) && this.#options.schema.safeParse(value).success;
  }

  #valueOf({ version, label, value }: Entry): Value | undefined {
    try {
      if (version > this.#options.version) throw new InputError('A newer pitchpatch wrote it.');
      return this.#options.schema.parse(value);
    } catch (error) {
      const cause = error instanceof InputError ? messageOf(error) : 'It is damaged.';
      tell('warning', `${label} cannot be opened from the browser’s storage, where it stays. ${cause}`);
      return undefined;
    }
  }
}
