import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { attempt } from '../state/messages.ts';

interface TextFieldProps {
  readonly value: string;
  readonly name: string;
  readonly label: string;
  readonly class?: string;
  readonly placeholder?: string;
  readonly multiline?: boolean;
  readonly onCommit: (text: string) => void;
  /** Takes the up and down arrows. */
  readonly onStep?: (direction: number, event: KeyboardEvent) => void;
}

/** Keeps what is typed to itself until Enter, or until it loses the focus. Escape drops it. */
export function TextField(props: TextFieldProps): JSX.Element {
  const { value, multiline, onStep } = props;
  const [typed, setTyped] = useState<string>();
  const pending = useRef<() => void>(undefined);
  const settle = (shouldCommit: boolean): void => {
    const commit = pending.current;
    pending.current = undefined;
    setTyped(undefined);
    if (commit && shouldCommit) attempt(commit);
  };
  // A field that is taken off the page gets no blur.
  useLayoutEffect(() => () => settle(true), []);
  const shared = {
    class: `field ${props.class ?? ''}`,
    name: props.name,
    'aria-label': props.label,
    placeholder: props.placeholder,
    value: typed ?? value,
    spellcheck: false,
    autocomplete: 'off',
    onInput: ({ currentTarget }: Event) => {
      const text = (currentTarget as HTMLInputElement).value;
      pending.current = text === value ? undefined : () => props.onCommit(text);
      setTyped(text);
    },
    onBlur: () => settle(true),
    onKeyDown: (event: KeyboardEvent) => {
      const { key } = event;
      if (key === 'Escape' || (key === 'Enter' && !event.shiftKey && !event.isComposing)) {
        settle(key === 'Enter');
        (event.currentTarget as HTMLElement).blur();
      } else if (onStep && (key === 'ArrowUp' || key === 'ArrowDown')) {
        settle(false);
        onStep(key === 'ArrowUp' ? 1 : -1, event);
      } else {
        return;
      }
      event.preventDefault();
    },
  };
  return multiline ? <textarea {...shared} rows={1} /> : <input {...shared} type="text" />;
}
