// Colours for canvases. style/base.css has the same ones for the page.

export const COLOURS = {
  ground: '#0e1116',
  panel: '#151a21',
  raised: '#1d242e',
  line: '#2a3340',
  strongLine: '#3d495a',
  text: '#e3e9f0',
  muted: '#93a0b1',
  accent: '#6cb6ff',
  error: '#fb7185',
  warning: '#fbbf24',
  hit: '#4ade80',
  kept: '#e9d5ff',
} as const;

export const FONT = '"Inter Variable", Inter, system-ui, sans-serif';

const TYPE_COLOURS = new Map([
  ['audio', '#a8b8cc'],
  ['frames', '#6ea8fe'],
  ['spectrum', '#22d3ee'],
  ['filterbank', '#2dd4a7'],
  ['peaks', '#b5e35a'],
  ['lag', '#b794ff'],
  ['lag-peaks', '#f0abfc'],
  ['candidates', '#facc4b'],
  ['semitones', '#fb9a4c'],
  ['pitches', '#f778b0'],
  ['notes', '#4ade80'],
  ['vector', '#8f9bff'],
  ['patterns', '#fcd9a0'],
  ['combinations', '#7dd3c0'],
  ['value', '#e5e7eb'],
]);

/** A port type that a user declared gets a hue from its name. With no type, the port takes several. */
export function colourOfType(type: string | undefined): string {
  if (type === undefined) return COLOURS.muted;
  const hue = [...type].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 360, 7);
  return TYPE_COLOURS.get(type) ?? `hsl(${hue} 75% 70%)`;
}

export const CHANNEL_COLOURS = ['#b794ff', '#22d3ee', '#facc4b', '#f778b0', '#4ade80', '#fb9a4c', '#6ea8fe'] as const;
