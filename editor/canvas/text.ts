import { FONT } from '../theme.ts';

export const FONTS = {
  title: `600 13px ${FONT}`,
  port: `450 11px ${FONT}`,
  footer: `450 9.5px ${FONT}`,
  group: `550 11.5px ${FONT}`,
  comment: `400 13px ${FONT}`,
} as const;

const MOST_LETTERS = 200;
const MOST_WIDTHS = 10_000;
const widths = new Map<string, number>();
let ruler: CanvasRenderingContext2D | null = null;

export function widthOfText(text: string, font: string): number {
  const key = font + text;
  let width = widths.get(key);
  if (width === undefined) {
    ruler ??= document.createElement('canvas').getContext('2d');
    if (ruler) ruler.font = font;
    if (widths.size > MOST_WIDTHS) widths.clear();
    widths.set(key, (width = ruler?.measureText(text).width ?? 0));
  }
  return width;
}

/** Shortens text with an ellipsis. */
export function fitText(text: string, font: string, width: number): string {
  let kept = text.slice(0, MOST_LETTERS);
  const full = widthOfText(kept, font);
  if (full <= width) return kept;
  kept = kept.slice(0, Math.ceil((kept.length * width) / full));
  while (kept.length > 0 && widthOfText(`${kept}…`, font) > width) kept = kept.slice(0, -1);
  return `${kept.trimEnd()}…`;
}

export function wrapText(text: string, font: string, width: number, mostLines: number): string[] {
  const lines: string[] = [];
  for (const paragraph of text.slice(0, mostLines * MOST_LETTERS).split('\n')) {
    let line = '';
    for (const word of paragraph.split(' ')) {
      if (line === '' || widthOfText(`${line} ${word}`, font) <= width) line = line === '' ? word : `${line} ${word}`;
      else line = (lines.push(line), word);
    }
    lines.push(line);
  }
  return lines.slice(0, mostLines).map((line) => fitText(line, font, width));
}
