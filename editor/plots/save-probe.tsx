// The buttons of a large probe: its picture at the playhead, and its numbers.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../graph-runtime/errors.ts';
import type { Tap } from '../../graph-runtime/plan/plan.ts';
import { layoutOf } from '../../library/probe/layout.ts';
import { probeFiles, type ProbeFormat } from '../../library/probe/probe-files.ts';
import { download } from '../files/save.ts';
import { getState, useStore } from '../state/store.ts';
import { inLightTheme } from '../theme.ts';
import { Button, Segments } from '../widgets/button.tsx';
import { ask } from '../worker/client.ts';
import { SVG_SIZE, svgOf } from './figure-svg.ts';
import type { Figure } from './figure.ts';

const PNG_SCALE = 2;
const PARTS: Readonly<Record<string, string>> = { '.times': 'Its times', '.axis': 'Its axis' };

/** What a probe shows. It is made again for saving, in the colours for paper. */
export type FigureMaker = () => { figure: Figure; time: number } | undefined;

async function pngOf(svg: string): Promise<Blob> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * SVG_SIZE.width, PNG_SCALE * SVG_SIZE.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function SaveProbe({ tap, makeFigure }: { tap: Tap; makeFigure: FigureMaker }): JSX.Element {
  const { live } = useStore(({ live }) => ({ live }));
  const [extent, setExtent] = useState<'frame' | 'whole'>('whole');
  const [isBusy, setBusy] = useState(false);
  const { address, format } = tap;
  const stem = address.replaceAll('/', '.');
  const picture = (): string =>
    inLightTheme(() => {
      const made = makeFigure();
      if (!made) throw new InputError('There is no plot at this moment.');
      return svgOf(made.figure, `${address} at ${made.time.toFixed(2)} s`);
    });
  const save = async (as: ProbeFormat, suffix: string = ''): Promise<void> => {
    const time = extent === 'frame' && format.timing === 'frames' ? getState().playhead : undefined;
    setBusy(true);
    const file = await ask('probeFile', { address, format: as, suffix, time }).finally(() => setBusy(false));
    download(`${stem}${suffix}.${as}`, file, as === 'csv' ? 'text/csv' : 'application/octet-stream');
  };
  const button = (text: string, onClick: () => unknown, title?: string): JSX.Element => (
    <Button key={text} class="outlined" icon="export" text={text} title={title} disabled={isBusy} onClick={onClick} />
  );
  const hasNumbers = !live && layoutOf(format) !== undefined;
  const parts = hasNumbers ? probeFiles(tap, 'npy').filter(({ suffix }) => suffix !== '') : [];
  return (
    <div class="row wrapping">
      {button('SVG', () => download(`${stem}.svg`, picture(), 'image/svg+xml'))}
      {button('PNG', async () => download(`${stem}.png`, await pngOf(picture()), 'image/png'))}
      <span class="spacer muted">{isBusy && 'Writing…'}</span>
      {!live && format.type === 'audio' && button('WAV', () => save('wav'))}
      {hasNumbers && format.timing === 'frames' && (
        <Segments
          label="Which numbers to save"
          value={extent}
          choices={{ frame: 'This frame', whole: 'Whole recording' }}
          onChange={setExtent}
        />
      )}
      {hasNumbers && [button('CSV', () => save('csv')), button('.npy', () => save('npy'))]}
      {parts.map(({ suffix }) => button(PARTS[suffix], () => save('npy', suffix), `${stem}${suffix}.npy`))}
    </div>
  );
}
