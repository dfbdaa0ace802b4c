import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { downloadPatchAs } from '../files/save.ts';
import { attempt } from '../state/messages.ts';
import { getState } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';

/** Asks what to call a patch that has no file yet. */
export function NameDialog(): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const { name } = getState().origin;
  useLayoutEffect(() => {
    if (!field.current) return;
    field.current.value = name;
    field.current.focus();
    field.current.setSelectionRange(0, name.replace(/\.json$/, '').length);
  }, []);
  const save = (): void => {
    const typed = field.current?.value.trim() || name;
    closeOverlay();
    downloadPatchAs(/\.json$/i.test(typed) ? typed : `${typed}.json`);
  };
  return (
    <Dialog title="Save the patch" class="naming">
      <div class="row">
        <input
          ref={field}
          class="field spacer"
          aria-label="File name"
          spellcheck={false}
          onKeyDown={(event) => event.key === 'Enter' && (event.preventDefault(), attempt(save))}
        />
        <Button class="primary" text="Save" onClick={save} />
      </div>
      <p class="help">It goes to the browser’s downloads.</p>
    </Dialog>
  );
}
