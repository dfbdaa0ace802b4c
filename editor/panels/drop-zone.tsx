import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { contentsOfDrop } from '../files/folders.ts';
import { openFiles } from '../files/open-files.ts';
import { attempt } from '../state/messages.ts';

/** The whole window takes files. */
export function DropZone(): JSX.Element | null {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    addEventListener('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(true);
    });
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget === null && setOver(false));
    addEventListener('drop', (event) => {
      const { dataTransfer } = event;
      setOver(false);
      if (!dataTransfer?.files.length) return;
      event.preventDefault();
      attempt(() => contentsOfDrop(dataTransfer).then(({ files, folders }) => openFiles(files, undefined, folders)));
    });
  }, []);
  if (!isOver) return null;
  return (
    <div class="drop-zone">
      <h2>Drop audio, a patch, a truth or a folder</h2>
      <p>It stays on this machine.</p>
    </div>
  );
}
