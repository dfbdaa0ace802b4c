import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useStore } from '../state/store.ts';
import { Timeline } from '../timeline/timeline.tsx';
import { Button, CommandButton, Segments } from '../widgets/button.tsx';
import { NotesPanel } from './notes-panel.tsx';
import { chooseScreen, openOwnAudio } from './screen.ts';
import { Toolbar } from './toolbar.tsx';

/** For the top bar. */
export function ScreenSwitch(): JSX.Element | null {
  const { screen, live } = useStore(({ screen, live }) => ({ screen, live }));
  if (live) return null;
  return (
    <Segments label="View (Q)" value={screen} choices={{ notes: 'Notes', patch: 'Patch' }} onChange={chooseScreen} />
  );
}

/** For the top bar: the next thing to do, which is to open one's own audio, and then to export. */
export function NextStep(): JSX.Element {
  const { isDemo } = useStore(({ recording, live }) => ({ isDemo: recording?.home === 'demo' && !live }));
  return (
    <>
      <CommandButton name="export" class={isDemo ? 'brief' : 'primary'} icon="export" text="Export" />
      {isDemo && <Button class="primary own-audio" icon="audio" text="Open your audio" onClick={openOwnAudio} />}
    </>
  );
}

function Welcome(): JSX.Element | null {
  const { isDemo } = useStore(({ recording }) => ({ isDemo: recording?.home === 'demo' }));
  if (!isDemo) return null;
  return (
    <div class="welcome">
      <Button class="primary" icon="audio" text="Open your audio…" onClick={openOwnAudio} />
      <p>
        <span class="hint-for-mouse">Or drop a recording here. </span>It stays on your device. Below is a demo to try
        the tools on.
      </p>
    </div>
  );
}

export function NotesView(): JSX.Element {
  const [showsPanel, setShowsPanel] = useState(false);
  return (
    <main class={showsPanel ? 'notes-view with-panel' : 'notes-view'}>
      <Welcome />
      <Timeline>
        <Toolbar />
      </Timeline>
      <button class="panel-handle" aria-expanded={showsPanel} onClick={() => setShowsPanel(!showsPanel)}>
        {showsPanel ? 'Hide the settings' : 'Settings: kind of music, sensitivity, beat'}
      </button>
      <NotesPanel />
    </main>
  );
}
