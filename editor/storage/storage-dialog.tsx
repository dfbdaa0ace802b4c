import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { openTrack, reopenDataSet } from '../experiment/data-set.ts';
import { forgetResult } from '../experiment/kept.ts';
import { download } from '../files/save.ts';
import { shortBytes } from '../plots/numbers.ts';
import { attempt } from '../state/messages.ts';
import { useStore } from '../state/store.ts';
import { Button, SureButton } from '../widgets/button.tsx';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';
import { reopenRecording } from './recordings.ts';
import { allEntries, removeEntries, type Entry } from './shelf.ts';

/** How a record of each kind is opened from the list. */
const OPENERS: Readonly<Record<string, ((key: string) => Promise<unknown>) | undefined>> = {
  recording: (key) => reopenRecording({ key, home: 'disk' }),
  take: (key) => reopenRecording({ key, home: 'take' }),
  'data-set': (key) => reopenDataSet(key).then(() => openTrack(undefined)),
};

function Row({ entry, onDelete }: { entry: Entry; onDelete: () => unknown }): JSX.Element {
  const { kind, key, label, time, bytes, value } = entry;
  const { file } = (value ?? {}) as { file?: unknown };
  const open = OPENERS[kind];
  return (
    <li class="row">
      <span class="tag">{kind.replaceAll('-', ' ')}</span>
      <b class="name spacer" title={`${label}, stored on ${new Date(time).toLocaleString()}`}>
        {label}
      </b>
      <span class="muted figure">{shortBytes(bytes)}</span>
      {open && <Button class="outlined" text="Open" onClick={() => (closeOverlay(), open(key))} />}
      {file instanceof File && (
        <Button icon="export" title={`Download ${label}`} onClick={() => download(file.name, file, file.type)} />
      )}
      <SureButton icon="trash" title={`Delete ${label}`} sure="Delete for good" onClick={onDelete} />
    </li>
  );
}

export function StorageDialog(): JSX.Element {
  const { unstored, storing } = useStore(({ unstored, storing }) => ({ unstored, storing }));
  const [entries, setEntries] = useState<Entry[]>();
  const refresh = (): Promise<void> => allEntries().then(setEntries);
  useEffect(() => attempt(refresh), [storing]);
  const remove = async (gone: readonly Entry[]): Promise<void> => {
    for (const { kind, key } of gone) if (kind === 'result') await forgetResult(key);
    await removeEntries(gone.map(({ address }) => address));
    await refresh();
  };
  const total = (entries ?? []).reduce((sum, { bytes }) => sum + bytes, 0);
  return (
    <Dialog title="Stored in this browser" class="storage">
      <div class="row">
        <p class="spacer">
          {entries?.length ? <b>{shortBytes(total)} in all. </b> : entries && 'Nothing is stored. '}
          <span class="muted">What is here comes back after a reload. Drafts of patches are under Presets.</span>
        </p>
        {!!entries?.length && (
          <SureButton class="outlined" text="Clear all" sure="Delete all for good" onClick={() => remove(entries)} />
        )}
      </div>
      {unstored.length > 0 && (
        <p class="problem loose">
          Not stored, and lost with this page: {unstored.map(({ label }) => label).join(', ')}.
        </p>
      )}
      <ul class="listing">
        {entries?.map((entry) => (
          <Row key={entry.address} entry={entry} onDelete={() => remove([entry])} />
        ))}
      </ul>
    </Dialog>
  );
}
