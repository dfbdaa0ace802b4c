import type { JSX } from 'preact';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { COMMANDS } from '../commands/commands.ts';
import { isAvailable, keyLabel, runCommand } from '../commands/keys.ts';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';

function moveFocus(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('button:enabled')];
  const next = items.indexOf(document.activeElement as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1);
  items.at(next % items.length)?.focus();
}

export function Menu({ commands, screen }: { commands: readonly string[]; screen: Position }): JSX.Element {
  return (
    <Dialog title="Menu" class="menu" at={screen}>
      <div role="menu" onKeyDown={moveFocus}>
        {commands.map((name, at) => {
          if (name === '-') return <hr key={at} />;
          const { title, keys } = COMMANDS[name];
          return (
            <button
              key={name}
              role="menuitem"
              disabled={!isAvailable(name)}
              onClick={() => (closeOverlay(), runCommand(name))}
            >
              {title}
              {keys && <kbd>{keyLabel(keys[0])}</kbd>}
            </button>
          );
        })}
      </div>
    </Dialog>
  );
}
