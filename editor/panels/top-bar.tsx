import type { JSX } from 'preact';
import { counted } from '../../library/wording.ts';
import { MENUS } from '../commands/menus.ts';
import { stopSearch } from '../experiment/search.ts';
import { NoteDelay } from '../live/note-delay.tsx';
import { labelOfStep } from '../notes/history.ts';
import { NextStep, ScreenSwitch } from '../notes/notes-view.tsx';
import { shortDuration } from '../plots/numbers.ts';
import { allProblems, latencyOf } from '../state/diagnosis.ts';
import { goTo, revealNode } from '../state/document.ts';
import { update, useStore } from '../state/store.ts';
import { Button, CommandButton } from '../widgets/button.tsx';

function Progress(): JSX.Element | null {
  const { loading, share } = useStore(({ loading, running }) => ({ loading, share: loading?.share ?? running?.share }));
  if (share === undefined) return null;
  return (
    <label class="progress">
      <span>{loading ? `Reading ${loading.name}` : 'Analysing'}</span>
      <progress value={share} />
    </label>
  );
}

function SearchProgress(): JSX.Element | null {
  const { search } = useStore(({ search }) => ({ search }));
  if (!search) return null;
  return (
    <div class="progress searching" title={search.label}>
      <span>{search.kind === 'calibrate' ? 'Calibrating' : 'Exploring'}</span>
      <progress aria-label={search.kind} value={search.share} />
      <Button class="small" icon="stop" title={`Stop ${search.kind}`} onClick={stopSearch} />
    </div>
  );
}

function Health(): JSX.Element {
  const state = useStore(({ place, failures, live }) => ({ place, failures, live }));
  const problems = allProblems(state);
  const errors = problems.filter(({ unwired }) => !unwired);
  const latency = latencyOf(state.place.plan);
  const causes = latency?.causes.map(({ id, lookAhead }) => `${id}: ${shortDuration(lookAhead)}`) ?? [];
  return (
    <>
      {problems.length > 0 && (
        <Button
          class={errors.length > 0 ? 'error' : 'warning'}
          icon="alert"
          text={errors.length > 0 ? counted(errors.length, 'error') : counted(problems.length, 'loose end')}
          title={problems[0].message}
          onClick={() => revealNode(problems[0].node ?? '')}
        />
      )}
      {state.live && <NoteDelay />}
      {latency && !state.live && (
        <Button
          class="quiet brief"
          icon="clock"
          text={`Looks ahead ${shortDuration(latency.seconds)}`}
          title={['The input that its nodes wait for. Live, a note takes longer.', ...causes].join('\n')}
          onClick={() => {
            goTo([]);
            requestAnimationFrame(() => document.getElementById('latency')?.scrollIntoView());
          }}
        />
      )}
    </>
  );
}

export function TopBar(): JSX.Element {
  const { origin, edited, undoLabel, redoLabel, live } = useStore((state) => ({
    live: state.live,
    origin: state.origin,
    edited: state.edited,
    undoLabel: labelOfStep('undo', state),
    redoLabel: labelOfStep('redo', state),
  }));
  const openMenu =
    (commands: readonly string[]) =>
    ({ currentTarget }: MouseEvent): void => {
      const { left, bottom } = (currentTarget as HTMLElement).getBoundingClientRect();
      update({ overlay: { kind: 'menu', commands, screen: [left, bottom + 4] } });
    };
  return (
    <header class="top-bar">
      <img src="icon.svg" alt="" />
      <h1>pitchpatch</h1>
      <ScreenSwitch />
      <Button class="reversed" icon="down" text="File" onClick={openMenu(MENUS.file)} />
      <div class="patching-only">
        <Button class="reversed" icon="down" text="Experiment" onClick={openMenu(MENUS.experiment)} />
      </div>
      <div class="not-on-phone">
        <CommandButton name="gallery" class="brief" icon="gallery" text="Presets" />
        <CommandButton name="live" class="brief" icon="microphone" text="Live" pressed={live} />
      </div>
      <CommandButton name="undo" icon="undo" title={undoLabel && `Undo: ${undoLabel}`} />
      <CommandButton name="redo" icon="redo" title={redoLabel && `Redo: ${redoLabel}`} />
      <span class="file-name" title={origin.file?.path}>
        {origin.name}
        {edited && <span class="tag">edited</span>}
      </span>
      <span class="spacer" />
      <SearchProgress />
      <Progress />
      <div class="patching-only">
        <Health />
      </div>
      <div class="not-on-phone">
        <CommandButton name="shortcuts" icon="help" />
      </div>
      <div class="patching-only">
        <CommandButton name="save" class="brief" icon="save" text="Save" />
      </div>
      <NextStep />
    </header>
  );
}
