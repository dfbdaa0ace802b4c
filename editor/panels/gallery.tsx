import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { planPatch } from '../../graph-runtime/plan/plan-patch.ts';
import { allPresets } from '../../library/catalogue.ts';
import { counted } from '../../library/wording.ts';
import { drawWire } from '../canvas/draw.ts';
import type { Size } from '../canvas/geometry.ts';
import { sceneOf } from '../canvas/scene.ts';
import { placeAt } from '../edits/place.ts';
import { deleteDraft, listDrafts, type StoredDraft } from '../files/autosave.ts';
import { download } from '../files/save.ts';
import { shortDuration } from '../plots/numbers.ts';
import { latencyOf } from '../state/diagnosis.ts';
import { openPatch, openPreset } from '../state/document.ts';
import { attempt } from '../state/messages.ts';
import { getState } from '../state/store.ts';
import { colourOfType } from '../theme.ts';
import { Button, CommandButton, SureButton } from '../widgets/button.tsx';
import { Drawing } from '../widgets/drawing.tsx';
import { Dialog } from '../widgets/floating.tsx';

const GROUP_NAMES: Readonly<Record<string, string>> = {
  main: 'start here',
  papers: 'paper',
  baselines: 'baseline',
  hybrids: 'hybrid',
};
const THUMBNAIL_ROOM = { width: 1200, height: 420 };

function PresetCard({ name, group, patch }: { name: string; group: string; patch: Patch }): JSX.Element {
  const { place: open, origin } = getState();
  const place = useMemo(() => placeAt(patch, open.nodeSet, planPatch(patch, open.nodeSet), []), [patch]);
  const [isReady, setReady] = useState(false);
  // The pictures take a moment each, so the cards come first.
  useEffect(() => void setTimeout(() => setReady(true)), []);
  const draw = (context: CanvasRenderingContext2D, { width, height }: Size): void => {
    if (!isReady) return;
    const { nodes, wires, bounds } = sceneOf(place, THUMBNAIL_ROOM);
    const scale = Math.min(0.25, (width - 16) / bounds.width, (height - 12) / bounds.height);
    context.translate((width - bounds.width * scale) / 2, (height - bounds.height * scale) / 2);
    context.scale(scale, scale);
    context.translate(-bounds.x, -bounds.y);
    for (const { path, output } of wires)
      drawWire(context, path, { colour: colourOfType(output.type), emphasis: 'near', idle: false });
    context.globalAlpha = 0.7;
    for (const node of nodes.values()) {
      context.fillStyle = colourOfType((node.outputs.at(0) ?? node.inputs.at(0))?.type);
      context.beginPath();
      context.roundRect(node.x, node.y + 8, node.width, node.height - 12, 12);
      context.fill();
    }
  };
  const latency = latencyOf(place.plan);
  return (
    <button
      class="card preset"
      data-preset={name}
      aria-current={origin.preset === name}
      onClick={() => attempt(() => openPreset(name))}
    >
      <Drawing label="" draw={draw} inputs={[isReady]} />
      <b>
        {patch.title ?? name} <span class="tag">{GROUP_NAMES[group] ?? group}</span>
      </b>
      <span class="description">{patch.description?.split('\n')[0]}</span>
      <small>
        <code>{name}</code> · {counted(Object.keys(patch.nodes).length, 'node')}
        {latency && ` · looks ahead ${shortDuration(latency.seconds)}`}
      </small>
    </button>
  );
}

function DraftRow({ entry, onDeleted }: { entry: StoredDraft; onDeleted: () => void }): JSX.Element {
  const { key, stored, draft, fault } = entry;
  const remove = (): Promise<void> => deleteDraft(key).then(onDeleted);
  return (
    <li class="row">
      <b>{draft?.origin.name ?? 'A draft that cannot be opened'}</b>
      <span class="muted spacer">{draft ? new Date(draft.time).toLocaleString() : fault}</span>
      {draft && (
        <Button
          class="outlined"
          text="Open"
          onClick={() => openPatch(draft.patch, { ...draft.origin, id: key }, true)}
        />
      )}
      <Button
        icon="export"
        title="Download"
        onClick={() => download(draft?.origin.name ?? 'draft.json', draft?.text ?? stored, 'application/json')}
      />
      <SureButton icon="trash" title="Delete" sure="Delete for good" onClick={remove} />
    </li>
  );
}

export function Gallery(): JSX.Element {
  const [drafts, setDrafts] = useState<StoredDraft[]>([]);
  const refresh = (): void => attempt(() => listDrafts().then(setDrafts));
  useEffect(refresh, []);
  return (
    <Dialog title="Presets" class="gallery">
      <div class="row gallery-lead">
        <p class="muted spacer">
          Each is an ordinary patch: open it, look inside and rewire it. Unsaved changes stay here as drafts.
        </p>
        <CommandButton name="new" class="outlined" icon="plus" text="Empty patch" />
      </div>
      {drafts.length > 0 && (
        <section class="drafts" aria-label="Drafts">
          <h3>Drafts in this browser</h3>
          <ul class="listing">
            {drafts.map((entry) => (
              <DraftRow key={entry.key} entry={entry} onDeleted={refresh} />
            ))}
          </ul>
        </section>
      )}
      <div class="cards">
        {allPresets().map((listed) => (
          <PresetCard key={listed.name} {...listed} />
        ))}
      </div>
    </Dialog>
  );
}
