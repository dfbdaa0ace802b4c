import type { JSX } from 'preact';
import { dismiss } from '../state/messages.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';

export function Messages(): JSX.Element {
  const { messages } = useStore(({ messages }) => ({ messages }));
  return (
    <div class="messages">
      {messages.map(({ id, kind, text, actions }) => (
        <div key={id} class={`message ${kind}`} role={kind === 'info' || kind === 'result' ? 'status' : 'alert'}>
          <p>{text}</p>
          <Button icon="close" title="Dismiss" onClick={() => dismiss(id)} />
          {actions && (
            <div class="row">
              {actions.map(({ label, run }) => (
                <Button key={label} class="outlined" text={label} onClick={() => (dismiss(id), run())} />
              ))}
            </div>
          )}
        </div>
      ))}
    </div>
  );
}
