// Beside the roll: the kind of music, the patch's controls, the corrections, the beat and listening.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { canBeEager } from '../../library/near-misses.ts';
import { counted } from '../../library/wording.ts';
import { Controls } from '../panels/patch-inspector.tsx';
import { allProblems } from '../state/diagnosis.ts';
import { closeTruth } from '../state/recording.ts';
import { update, useStore } from '../state/store.ts';
import { Button, CommandButton, Segments } from '../widgets/button.tsx';
import { BeatSection } from './beat-section.tsx';
import { SliderRow } from './fields.tsx';
import { chooseMusic, chooseScreen, MUSIC_PRESETS, musicOfPatch } from './screen.ts';
import { nearMissNotes, shownNotes } from './shown.ts';
import { hasCorrections } from './work-file.ts';

function Music(): JSX.Element {
  const state = useStore(({ place, failures, origin }) => ({ place, failures, origin }));
  const { patch } = state.place;
  const music = useMemo(musicOfPatch, [patch]);
  const problem = allProblems(state).find(({ unwired }) => !unwired);
  return (
    <section aria-label="Kind of music">
      <Segments label="What the recording holds" value={music ?? ''} choices={MUSIC_PRESETS} onChange={chooseMusic} />
      <p class="help">
        {music === undefined
          ? `These notes come from the patch “${patch.title ?? state.origin.name}”. Either choice above takes its place.`
          : music === 'melody'
            ? 'One note at a time: a voice, a whistle, a solo instrument.'
            : 'Chords and several instruments. Drums are left out.'}
      </p>
      {problem && (
        <button class="problem" onClick={() => chooseScreen('patch')}>
          {problem.message}
        </button>
      )}
    </section>
  );
}

function Corrections(): JSX.Element {
  const { count, corrections, misses, showsNearMisses, place, score, hasResult } = useStore((state) => ({
    count: shownNotes(state).length,
    corrections: state.corrections,
    misses: state.eagerNotes && nearMissNotes(state).length,
    showsNearMisses: state.showsNearMisses,
    place: state.place,
    hasResult: state.current.result?.notes !== undefined,
    // The demo's truth is there for those who patch.
    score: state.truth?.files && state.current.judgement?.scores.notes?.['F-measure_no_offset'],
  }));
  const isCorrected = hasCorrections({ corrections });
  return (
    <section aria-label="Corrections">
      <h3>
        Notes <span>{hasResult ? counted(count, 'note') : ''}</span>
      </h3>
      <p class="row legend wrapping">
        {typeof score === 'number' ? (
          <>
            <span class="hit">right</span>
            <span class="false-alarm">wrong</span>
            <span class="miss">missed</span>
          </>
        ) : (
          <>
            <span class="found">found</span>
            <span class="doubtful">doubtful</span>
          </>
        )}
        <span class="corrected">{isCorrected ? `${corrections.added.length} yours` : 'yours'}</span>
      </p>
      {canBeEager(place.patch, place.nodeSet) && (
        <label class="row">
          <input
            type="checkbox"
            checked={showsNearMisses}
            onChange={() => update({ showsNearMisses: !showsNearMisses })}
          />
          <span>
            Show near misses <span class="muted">{misses ? `(${misses}): click one to add it` : ''}</span>
          </span>
        </label>
      )}
      <div class="row wrapping">
        <CommandButton name="saveCorrections" class="outlined" text="Save corrections" />
        <CommandButton name="useAsTruth" class="outlined" text="Use as truth" />
        {isCorrected && <CommandButton name="clearCorrections" icon="trash" />}
      </div>
      {typeof score === 'number' && (
        <p class="row">
          <span class="spacer">
            Uncorrected, the notes score <b>{(100 * score).toFixed(1)}</b> (note F) against the truth.
          </span>
          <Button class="small" icon="close" title="Close the truth" onClick={closeTruth} />
        </p>
      )}
    </section>
  );
}

function Listening(): JSX.Element {
  const { volumes } = useStore(({ volumes }) => ({ volumes }));
  return (
    <section aria-label="Volume">
      <h3>Volume</h3>
      {(
        [
          ['source', 'Source'],
          ['result', 'Result'],
        ] as const
      ).map(([name, label]) => (
        <SliderRow
          key={name}
          label={label}
          unit="%"
          max={100}
          value={100 * volumes[name]}
          onChange={(value) => update({ volumes: { ...volumes, [name]: value / 100 } })}
        />
      ))}
    </section>
  );
}

export function NotesPanel(): JSX.Element {
  const { place } = useStore(({ place }) => ({ place }));
  return (
    <aside class="inspector notes-panel" aria-label="Settings">
      <Music />
      <Controls place={place} isPlain />
      <Corrections />
      <BeatSection />
      <Listening />
    </aside>
  );
}
