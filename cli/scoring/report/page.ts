import { html, type Markup } from './html.ts';
import { STYLE } from './style.ts';

/** A report as one file with no script, which loads nothing. `style` adds to the common one. */
export function wholePage(title: string, body: Markup, style?: Markup): string {
  return html`<!doctype html>
    <html lang="en-GB">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <style>
          ${STYLE}${style}
        </style>
      </head>
      <body>
        ${body}
      </body>
    </html>`.text;
}
