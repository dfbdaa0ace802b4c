// A patch in a link: `#patch=1.` and then the file's UTF-8 text, deflated (RFC 1951), in base64url without padding.
// Links live on in papers and mail, so version 1 must open for ever.
import { deflateSync, Inflate } from 'fflate';
import { joinBytes } from '../../formats/audio/bytes.ts';
import { parsePatch } from '../../graph-runtime/document/load.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { InputError } from '../../graph-runtime/errors.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';

const VERSION = 1;
/** Deflate can grow a thousandfold, so the size is checked after each small piece. */
const PIECE = 1024;

export function linkFragment(text: string): string {
  const bytes = deflateSync(new TextEncoder().encode(text), { level: 9 });
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#patch=${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

function inflateBounded(payload: string): Uint8Array {
  const bytes = Uint8Array.from(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), (code) => code.charCodeAt(0));
  const pieces: Uint8Array[] = [];
  let length = 0;
  const inflate = new Inflate((piece) => void (pieces.push(piece), (length += piece.length)));
  for (let from = 0; from < bytes.length && length <= LIMITS.patchSize; from += PIECE) {
    inflate.push(bytes.subarray(from, from + PIECE), from + PIECE >= bytes.length);
  }
  return joinBytes(pieces);
}

/** `undefined` if the fragment carries no patch. */
export function patchInFragment(fragment: string): Patch | undefined {
  if (!fragment.startsWith('#patch=')) return undefined;
  const [, version, payload] = /^#patch=(\d+)\.([\w-]*)/.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new InputError(`This link has version ${version}, which needs a newer pitchpatch.`);
  }
  let bytes: Uint8Array;
  try {
    bytes = inflateBounded(payload);
  } catch {
    throw new InputError('The patch in this link is damaged. The link may have been cut short on its way.');
  }
  return parsePatch(bytes);
}
