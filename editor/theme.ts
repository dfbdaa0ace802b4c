// The light and the dark colours, for canvases and for the page.

const DARK = {
  ground: '#0e1116',
  panel: '#151a21',
  /** A panel within a panel. */
  inset: '#11151b',
  raised: '#1d242e',
  line: '#2a3340',
  strongLine: '#3d495a',
  text: '#e3e9f0',
  soft: '#b9c4d1',
  muted: '#9aa7b8',
  accent: '#6cb6ff',
  /** Text on the accent, or on a note. */
  onAccent: '#08121e',
  error: '#fb7185',
  warning: '#fbbf24',
  hit: '#4ade80',
  kept: '#fdba74',
  corrected: '#d8b4fe',
  wave: '#6f829b',
  whiteKey: '#aab5c4',
  blackKey: '#151a21',
  /** These three are laid over something else. */
  shade: '#00000030',
  outline: '#000000a0',
  shadow: '#000000aa',
};

const LIGHT: typeof DARK = {
  ground: '#fcfdfe',
  panel: '#f1f4f8',
  inset: '#f7f9fb',
  raised: '#ffffff',
  line: '#d9dfe7',
  strongLine: '#aeb8c6',
  text: '#161c25',
  soft: '#374252',
  muted: '#515d6e',
  accent: '#0a58b8',
  onAccent: '#ffffff',
  error: '#c01d3f',
  warning: '#935800',
  hit: '#11773a',
  kept: '#d9680f',
  corrected: '#7e22ce',
  wave: '#8494a9',
  whiteKey: '#ffffff',
  blackKey: '#3a4554',
  shade: '#1b2a410d',
  outline: '#ffffffb0',
  shadow: '#1b2a4138',
};

export type Theme = 'light' | 'dark';

/** Those of the present theme, so read them when drawing. The page has each as a variable, such as `--strong-line`. */
export const COLOURS: Readonly<typeof DARK> = { ...DARK };
let present: Theme = 'dark';

export const presentTheme = (): Theme => present;

export function useColoursOf(theme: Theme): void {
  Object.assign(COLOURS, (present = theme) === 'dark' ? DARK : LIGHT);
}

/** For a figure that goes on paper, whatever the screen shows. */
export function inLightTheme<Value>(make: () => Value): Value {
  const before = present;
  useColoursOf('light');
  try {
    return make();
  } finally {
    useColoursOf(before);
  }
}

export const FONT = '"Inter Variable", Inter, system-ui, sans-serif';

const TYPE_COLOURS = new Map<string, Record<Theme, string>>([
  ['audio', { dark: '#a8b8cc', light: '#566880' }],
  ['frames', { dark: '#6ea8fe', light: '#2563d6' }],
  ['spectrum', { dark: '#22d3ee', light: '#077a96' }],
  ['filterbank', { dark: '#2dd4a7', light: '#0a7f66' }],
  ['peaks', { dark: '#b5e35a', light: '#567d0a' }],
  ['lag', { dark: '#b794ff', light: '#7440dd' }],
  ['lag-peaks', { dark: '#f0abfc', light: '#ab27bd' }],
  ['candidates', { dark: '#facc4b', light: '#946c00' }],
  ['semitones', { dark: '#fb9a4c', light: '#c04e08' }],
  ['pitches', { dark: '#f778b0', light: '#cb2372' }],
  ['notes', { dark: '#4ade80', light: '#15803d' }],
  ['vector', { dark: '#8f9bff', light: '#4b50cf' }],
  ['patterns', { dark: '#fcd9a0', light: '#8c6239' }],
  ['combinations', { dark: '#7dd3c0', light: '#2c776b' }],
  ['value', { dark: '#e5e7eb', light: '#3b4351' }],
]);

/** A port type that a user declared gets a hue from its name. With no type, the port takes several. */
export function colourOfType(type: string | undefined): string {
  if (type === undefined) return COLOURS.muted;
  const hue = [...type].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 360, 7);
  return TYPE_COLOURS.get(type)?.[present] ?? `hsl(${hue} 75% ${present === 'dark' ? 70 : 30}%)`;
}

const CHANNEL_TYPES = ['lag', 'spectrum', 'candidates', 'pitches', 'notes', 'semitones', 'frames'];

export function colourOfChannel(channel: number): string {
  return colourOfType(CHANNEL_TYPES[channel % CHANNEL_TYPES.length]);
}
