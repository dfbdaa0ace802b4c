import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { COMMANDS } from '../commands/commands.ts';
import { isAvailable, keyLabel, runCommand } from '../commands/keys.ts';
import { attempt } from '../state/messages.ts';
import { useStore } from '../state/store.ts';
import { Icon, type IconName } from './icon.tsx';

interface ButtonProps {
  readonly icon?: IconName;
  readonly text?: string;
  /** The tooltip, and the name of a button with no text. */
  readonly title?: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly class?: string;
}

export function Button(props: ButtonProps & { onClick: (event: MouseEvent) => unknown }): JSX.Element {
  const { icon, text, title, pressed, disabled, onClick } = props;
  return (
    <button
      type="button"
      class={`button ${text === undefined ? 'square' : ''} ${props.class ?? ''}`}
      title={title}
      aria-label={text === undefined ? title : undefined}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={(event) => attempt(() => onClick(event))}
    >
      {icon && <Icon name={icon} />}
      {text !== undefined && <span class="text">{text}</span>}
    </button>
  );
}

/** For what cannot be undone: the first click only turns it into a button that says `sure`. */
export function SureButton({ sure, ...props }: ButtonProps & { sure: string; onClick: () => unknown }): JSX.Element {
  const [isAsked, setAsked] = useState(false);
  if (!isAsked) return <Button {...props} onClick={() => setAsked(true)} />;
  return <Button class="error" text={sure} onClick={() => (setAsked(false), props.onClick())} />;
}

export function CommandButton({ name, ...props }: ButtonProps & { name: string }): JSX.Element {
  const { available } = useStore((state) => ({ available: isAvailable(name, state) }));
  const { title, keys } = COMMANDS[name];
  const tooltip = (props.title ?? title.replace('…', '')) + (keys ? ` (${keyLabel(keys[0])})` : '');
  return <Button {...props} title={tooltip} disabled={!available} onClick={() => runCommand(name)} />;
}

/** A row of buttons of which one is chosen. */
export function Segments<Value extends string>(props: {
  label: string;
  value: Value;
  choices: Partial<Record<Value, string>>;
  onChange: (value: Value) => void;
}): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={props.label} title={props.label}>
      {(Object.keys(props.choices) as Value[]).map((value) => (
        <Button
          key={value}
          text={props.choices[value]}
          pressed={value === props.value}
          onClick={() => props.onChange(value)}
        />
      ))}
    </div>
  );
}
