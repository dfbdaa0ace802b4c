export type FileKind = 'patch' | 'audio' | 'truth';

const AUDIO_ENDING = /\.(wave?|aif[fc]?|flac|mp3|og[ga]|opus|m4a|aac|mp4|mov|webm|mkv)$/i;

/** What a file is, from its first bytes. The name only decides which reader explains a file that is none of them. */
export function kindOf(name: string, head: Uint8Array): FileKind {
  const raw = new TextDecoder('latin1').decode(head);
  if (/^(MThd|RIFF.{4}RMID|MATLAB \d)/s.test(raw)) return 'truth';
  // Without its zeros and its mark, UTF-16 reads as ASCII.
  const text = raw.replaceAll('\0', '').replace(/^(ï»¿|ÿþ|þÿ)/, '');
  const hasControls = /[^\P{Cc}\t\n\r\f\x7f-\x9f]/u.test(text.slice(0, 256));
  const isText = /^(ÿþ|þÿ)/.test(raw) || !(hasControls || raw.includes('\0\0\0'));
  if (!isText) return 'audio';
  if (text.includes('{') && /format\W{1,12}pitchpatch|"(nodes|wires)"\s*:/.test(text)) return 'patch';
  return AUDIO_ENDING.test(name) ? 'audio' : 'truth';
}
