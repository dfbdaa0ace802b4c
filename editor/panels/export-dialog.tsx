import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { FORMAT_NAMES, OUTPUT_FORMATS, type OutputFormat } from '../../formats/output/formats.ts';
import { resultTap } from '../../library/results.ts';
import { TEMPO } from '../../music/beat.ts';
import { exportResult } from '../files/save.ts';
import { attempt } from '../state/messages.ts';
import { useStore } from '../state/store.ts';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';

let lastUsed: { tempo: string; bends: boolean } = { tempo: String(TEMPO.usual), bends: false };

export function ExportDialog(): JSX.Element {
  const { plan } = useStore(({ place }) => ({ plan: place.plan }));
  const [options, setOptions] = useState(lastUsed);
  const tempo = Number(options.tempo);
  const isTempoValid = tempo >= TEMPO.lowest && tempo <= TEMPO.highest;
  const obstacleTo = (format: OutputFormat): string | undefined => {
    const kind = format === 'f0' ? 'pitches' : 'notes';
    if (!resultTap(plan, kind)) return `The patch needs a ${kind}-out node that can run`;
    return format === 'mid' && !isTempoValid ? `The tempo must be from ${TEMPO.lowest} to ${TEMPO.highest}` : undefined;
  };
  const save = (format: OutputFormat): void => {
    lastUsed = options;
    closeOverlay();
    attempt(() => exportResult(format, format === 'mid' ? { tempo, bends: options.bends } : {}));
  };
  return (
    <Dialog title="Export" class="export">
      {FORMAT_NAMES.map((format) => (
        <button key={format} class="card" disabled={obstacleTo(format) !== undefined} onClick={() => save(format)}>
          <b>{OUTPUT_FORMATS[format].ending}</b>
          <span>{obstacleTo(format) ?? OUTPUT_FORMATS[format].description}</span>
        </button>
      ))}
      <h3>For MIDI</h3>
      <label class="row">
        Tempo
        <input
          class="field number"
          type="number"
          min={TEMPO.lowest}
          max={TEMPO.highest}
          step="any"
          value={options.tempo}
          onInput={({ currentTarget }) => setOptions({ ...options, tempo: currentTarget.value })}
        />
        <span class="muted">beats a minute. It changes the grid, not the timing.</span>
      </label>
      <label class="row">
        <input
          type="checkbox"
          checked={options.bends}
          onChange={() => setOptions({ ...options, bends: !options.bends })}
        />
        Pitch bends <span class="muted">for each note, on its own channel (MPE)</span>
      </label>
    </Dialog>
  );
}
