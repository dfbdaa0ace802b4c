import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { describedBest, EXPLORATION_DEFAULTS } from '../../library/experiments/explore/exploration.ts';
import type { Exploration, Hybrid } from '../../library/experiments/explore/exploration.ts';
import { SCORE_NAMES, SCORES, type ScoreName } from '../../library/experiments/objectives.ts';
import { counted, percent } from '../../library/wording.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';
import { Dialog } from '../widgets/floating.tsx';
import { Change, intervalText, signed } from './figures.tsx';
import { adoptPatch } from './kept.ts';
import { explorePatch, stopSearch } from './search.ts';

const ROUNDS = [1, 2, 3, 4, 6, 8];

let lastUsed = { score: 'frame-f' as ScoreName, rounds: EXPLORATION_DEFAULTS.rounds as number, learned: false };

function Options(): JSX.Element {
  const [options, setOptions] = useState(lastUsed);
  return (
    <div class="row wrapping options">
      <label class="row">
        Raise
        <select
          class="field"
          value={options.score}
          onChange={({ currentTarget }) => setOptions({ ...options, score: currentTarget.value as ScoreName })}
        >
          {SCORE_NAMES.map((name) => (
            <option key={name} value={name}>
              {SCORES[name].label}
            </option>
          ))}
        </select>
      </label>
      <label class="row">
        Most changes
        <select
          class="field"
          value={options.rounds}
          onChange={({ currentTarget }) => setOptions({ ...options, rounds: Number(currentTarget.value) })}
        >
          {ROUNDS.map((rounds) => (
            <option key={rounds}>{rounds}</option>
          ))}
        </select>
      </label>
      <label class="row spacer">
        <input
          type="checkbox"
          checked={options.learned}
          onChange={() => setOptions({ ...options, learned: !options.learned })}
        />
        Try learned nodes too
      </label>
      <Button class="primary" text="Start" onClick={() => explorePatch((lastUsed = options))} />
    </div>
  );
}

function verdictOf({ score, best, heldBack, stopped, hybrids }: Exploration): string {
  if (stopped)
    return hybrids.length > 0
      ? 'It was stopped, so nothing was checked on held-back recordings.'
      : 'It was stopped before it found a gain.';
  if (best.changes.length === 0) return 'No change beat the patch.';
  if (!heldBack) return 'No recording was held back, so nothing shows whether the gain carries over to other music.';
  const interval = heldBack.interval ? ` (95 % interval of the gain: ${intervalText(heldBack)})` : '';
  return `On ${counted(heldBack.tracks.length, 'held-back recording')}, the best takes ${SCORES[score].label} from ${percent(heldBack.before)} to ${percent(heldBack.after)}${interval}.`;
}

function Findings({ found }: { found: Exploration }): JSX.Element {
  const { score, start, best, hybrids, contributions, trials } = found;
  const open = (hybrid: Hybrid): void =>
    adoptPatch(
      describedBest({ ...found, best: hybrid, heldBack: hybrid === best ? found.heldBack : undefined }),
      'Open a hybrid',
    );
  return (
    <>
      <p role="status">{verdictOf(found)}</p>
      <table class="figures" aria-label="Hybrids">
        <thead>
          <tr>
            <th class="words">Changes</th>
            <th>{SCORES[score].label}</th>
            <th>× real time</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {[...hybrids, ...(start.score > 0 || hybrids.length > 0 ? [start] : [])].map((hybrid, at) => (
            <tr key={at}>
              <td class="words">
                {hybrid.changes.length > 0
                  ? hybrid.changes.map((change) => <p key={change}>{change}</p>)
                  : 'The patch as it was'}
              </td>
              <td>
                <b>{percent(hybrid.score)}</b> <Change by={hybrid.score - start.score} />
              </td>
              <td>{hybrid.speed?.toFixed(0)}</td>
              <td>
                <Button class="outlined small" text="Open" onClick={() => open(hybrid)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="help">
        {counted(trials, 'wiring')} tried. These scores are on excerpts of the recordings that it searched.
      </p>
      {contributions.some(({ worth }) => worth !== undefined) && (
        <details class="help">
          <summary>How the score changes without each stage.</summary>
          {contributions.map(({ stage, worth }) => (
            <p key={stage}>
              <b>{stage}</b>: {worth === undefined ? 'it is needed' : signed(-worth)}
            </p>
          ))}
        </details>
      )}
    </>
  );
}

export function ExploreDialog(): JSX.Element {
  const { search, exploration, dataSet, name, hasTruth } = useStore(
    ({ search, exploration, dataSet, recording, truth }) => ({
      search,
      exploration,
      dataSet,
      name: recording?.name,
      hasTruth: truth !== undefined,
    }),
  );
  const material = dataSet
    ? `It uses ${dataSet.title}, and holds a quarter of the recordings back to check the gain.`
    : `It has only ${name}${hasTruth ? '' : ', with no truth'}, so a gain says little. Drop a folder of recordings first.`;
  return (
    <Dialog title="Explore" class="explore">
      <p class="muted">
        Tries every stage bypassed and replaced, and every fitting one inserted, and keeps the best changes. {material}
      </p>
      {search ? (
        <div class="row">
          <progress aria-label="Progress" value={search.share} />
          <span class="name spacer">{search.isStopping ? 'stopping…' : search.label}</span>
          <Button class="outlined" icon="stop" text="Stop" onClick={stopSearch} />
        </div>
      ) : (
        <Options />
      )}
      <div class="help" role="log">
        {(search ?? exploration)?.messages.map((text, at) => (
          <p key={at}>{text}</p>
        ))}
      </div>
      {!search && exploration && <Findings found={exploration} />}
    </Dialog>
  );
}
