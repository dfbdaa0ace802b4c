import { NOTE_COMMANDS } from '../notes/commands.ts';
import { isNotesView, rollHasKeys } from '../notes/shown.ts';
import { attempt } from '../state/messages.ts';
import { getState, update, type State } from '../state/store.ts';
import { COMMAND_GROUPS, COMMANDS } from './commands.ts';
import { deleteSelection, pasteText, selectionText } from './patching.ts';

const IS_MAC = /Mac|iPad/.test(navigator.userAgent);
const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};
/** The browser's own clipboard events serve these keys, and need no permission. */
const CLIPBOARD_COMMANDS = ['cut', 'copy', 'paste'];
/** These work from within a text field too. */
const EVERYWHERE = ['save', 'saveCorrections', 'download', 'open', 'export'];

const FOR_CANVAS = Object.keys({ ...COMMAND_GROUPS.Patching, ...COMMAND_GROUPS.Canvas }).filter(
  (name) => name !== 'undo' && name !== 'redo',
);
/** The notes view has no place to show what these do. */
const FOR_PATCH_VIEW = ['probe', 'heat', 'pin', ...Object.keys(COMMAND_GROUPS.Experiment)];

export function keyLabel(keys: string): string {
  const label = keys.replace(/\w+$/, (key) => KEY_NAMES[key] ?? key);
  return IS_MAC ? label.replace('Ctrl+', '⌘').replace('Shift+', '⇧') : label;
}

export function isAvailable(name: string, state: State = getState()): boolean {
  const { when } = COMMANDS[name];
  return !when || Boolean(when(state));
}

export function runCommand(name: string): void {
  if (isAvailable(name)) attempt(() => COMMANDS[name].run(getState()));
}

function keysOf(event: KeyboardEvent): string {
  const key = event.key === ' ' ? 'Space' : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // AltGr, which some keyboards need for brackets, comes as Ctrl and Alt together.
  const hasControl = (event.ctrlKey && !event.altKey) || event.metaKey;
  return hasControl ? `Ctrl+${event.shiftKey ? 'Shift+' : ''}${key}` : key;
}

/** The command that keys mean in the panel that has the focus. */
function commandFor(keys: string, hasShift: boolean, state: State): string | undefined {
  if (keys === 'Ctrl+S' && isNotesView(state) && isAvailable('saveCorrections')) return 'saveCorrections';
  const unwanted = !rollHasKeys(state)
    ? Object.keys(NOTE_COMMANDS)
    : isNotesView(state)
      ? [...FOR_CANVAS, ...FOR_PATCH_VIEW]
      : FOR_CANVAS;
  const names = Object.keys(COMMANDS).filter((name) => !unwanted.includes(name));
  const find = (wanted: string): string | undefined => names.find((name) => COMMANDS[name].keys?.includes(wanted));
  return (hasShift ? find(`Shift+${keys}`) : undefined) ?? find(keys);
}

function isTextField(target: EventTarget | null): target is HTMLElement {
  return target instanceof Element && target.matches('textarea, input:not([type=range], [type=checkbox])');
}

/** Whether the focused control has its own use for a key. */
function isClaimed(target: EventTarget | null, keys: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('.transport select')) return /^(Arrow(Up|Down)|Enter)/.test(keys);
  if (target.matches('select')) return !keys.startsWith('Ctrl');
  if (target.matches('[type=range], [role=separator]')) return /^(Arrow|Home)/.test(keys);
  return target.matches('button, summary, [type=checkbox]') && (keys === 'Enter' || keys === 'Space');
}

function onKey(event: KeyboardEvent): void {
  const { target } = event;
  const keys = keysOf(event);
  const name = commandFor(keys, event.shiftKey, getState());
  if (name === undefined || CLIPBOARD_COMMANDS.includes(name) || event.defaultPrevented) return;
  if (event.altKey && /^[A-Z]/.test(keys)) return;
  if (!EVERYWHERE.includes(name) && (getState().overlay || isTextField(target) || isClaimed(target, keys))) return;
  event.preventDefault();
  // Leaving a field stores what was typed in it.
  if (isTextField(target)) target.blur();
  runCommand(name);
}

function onClipboard(event: ClipboardEvent): void {
  const { overlay, selection } = getState();
  if (overlay || rollHasKeys(getState()) || isTextField(event.target) || !event.clipboardData) return;
  if (event.type === 'paste') return attempt(() => pasteText(event.clipboardData?.getData('text/plain') ?? ''));
  if (selection.length === 0 || getSelection()?.isCollapsed === false) return;
  event.preventDefault();
  event.clipboardData.setData('text/plain', selectionText());
  if (event.type === 'cut') attempt(deleteSelection);
}

export function listenForCommands(): void {
  addEventListener('keydown', onKey);
  for (const type of ['cut', 'copy', 'paste'] as const) document.addEventListener(type, onClipboard);
  // The top bar and the transport serve both panels, so they leave the keys where they are.
  for (const type of ['pointerdown', 'focusin'] as const) {
    const leaveRoll = ({ target }: Event): void => {
      if (getState().rollHasFocus && target instanceof Element && target.closest('.canvas-panel, .sidebar, .probes'))
        update({ rollHasFocus: false });
    };
    addEventListener(type, leaveRoll, { capture: true });
  }
  // A button that kept the focus after a click would take the Space that is meant for playback.
  addEventListener('click', ({ target, detail }) => {
    if (detail > 0 && target instanceof Element)
      target.closest<HTMLElement>('button, [type=checkbox], summary')?.blur();
  });
}
