import { CORRECTIONS_ENDING, CORRECTIONS_FORMAT } from '../../formats/corrections.ts';

export type FileKind = 'patch' | 'audio' | 'truth' | 'corrections';

const AUDIO_ENDING = /\.(wave?|aif[fc]?|flac|mp3|og[ga]|opus|m4a|aac|mp4|mov|webm|mkv)$/i;
/** Corrections name their format first. Further on, the words may be part of a patch's description. */
const FORMAT_WITHIN = 1024;

/** What a file is, from its first bytes. The name only decides which reader explains a file that is none of them. */
export function kindOf(name: string, head: Uint8Array): FileKind {
  const raw = new TextDecoder('latin1').decode(head);
  // Without its zeros and its mark, UTF-16 reads as ASCII.
  const text = raw.replaceAll('\0', '').replace(/^(ï»¿|ÿþ|þÿ)/, '');
  if (
    name.toLowerCase().endsWith(CORRECTIONS_ENDING) ||
    text.slice(0, FORMAT_WITHIN).includes(`"${CORRECTIONS_FORMAT}"`)
  )
    return 'corrections';
  if (/^(MThd|RIFF.{4}RMID|MATLAB \d)/s.test(raw)) return 'truth';
  const hasControls = /[^\P{Cc}\t\n\r\f\x7f-\x9f]/u.test(text.slice(0, 256));
  const isText = /^(ÿþ|þÿ)/.test(raw) || !(hasControls || raw.includes('\0\0\0'));
  if (!isText) return 'audio';
  if (text.includes('{') && /format\W{1,12}pitchpatch|"(nodes|wires)"\s*:/.test(text)) return 'patch';
  return AUDIO_ENDING.test(name) ? 'audio' : 'truth';
}
