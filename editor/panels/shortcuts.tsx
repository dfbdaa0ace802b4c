import type { JSX } from 'preact';
import { COMMAND_GROUPS, type Command } from '../commands/commands.ts';
import { keyLabel } from '../commands/keys.ts';
import { Dialog } from '../widgets/floating.tsx';

const POINTER: Readonly<Record<string, string>> = {
  'Probe a wire or an output': 'Click',
  'Add a node, or enter a subpatch': 'Double-click',
  'Pan the canvas, scrub the timeline': 'Drag',
  'Select several, loop a region': 'Shift+drag',
  'Zoom the canvas or the timeline': 'Wheel',
  'Scroll the timeline': 'Shift+wheel',
  'From the chosen node to its parameters': 'Tab',
  'Zoom by touch': 'Pinch',
  'Add a note': 'Double-click',
  'Select several notes': 'Ctrl+drag',
  'Zoom into a probe': 'Drag',
};

export function Shortcuts(): JSX.Element {
  const groups = Object.entries(COMMAND_GROUPS).map(([group, commands]) => ({
    group,
    rows: Object.values<Command>(commands).flatMap(({ title, keys }) =>
      keys ? [[title.replace('…', ''), keyLabel(keys[0])]] : [],
    ),
  }));
  return (
    <Dialog title="Keyboard shortcuts" class="shortcuts">
      <div class="shortcut-groups">
        {[...groups, { group: 'Pointer', rows: Object.entries(POINTER) }].map(({ group, rows }) => (
          <section key={group}>
            <h3>{group}</h3>
            {rows.map(([title, keys]) => (
              <p key={title}>
                {title} <kbd>{keys}</kbd>
              </p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
