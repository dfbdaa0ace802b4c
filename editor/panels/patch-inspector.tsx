// With nothing selected: the graph's own controls, its problems, its latency and where its time goes.
import type { JSX } from 'preact';

import { edits } from '../../graph-runtime/document/edits.ts';
import { own, splitAddress } from '../../graph-runtime/document/patch.ts';
import { controlSpec } from '../../graph-runtime/plan/describe-node.ts';
import { homeOf, setParameters, settingNameOf } from '../edits/parameters.ts';
import type { Place } from '../edits/place.ts';
import { shortDuration, shortNumber } from '../plots/numbers.ts';
import { allProblems, latencyOf, sharesOfTime } from '../state/diagnosis.ts';
import { applyEdit, patchAsOpened, revealNode } from '../state/document.ts';
import { useStore } from '../state/store.ts';
import { TextField } from '../widgets/text-field.tsx';
import { thresholdInput } from './distribution.tsx';
import { labelOfControl } from './labels.ts';
import { Parameter } from './parameter.tsx';

const MOST_LISTED = 6;
const MOST_CONTROLS = 200;

function Control({
  place,
  name,
  targets,
  isPlain,
}: {
  place: Place;
  name: string;
  targets: readonly string[];
  isPlain: boolean;
}): JSX.Element | null {
  const spec = controlSpec(place.graph, name, place.patch, place.nodeSet);
  const value = homeOf(place, ...splitAddress(targets[0])).value ?? spec?.default;
  // A control has no default of its own, so it resets to what it was when the patch was opened.
  const opened = patchAsOpened();
  const usual = (controlSpec(own(opened.subpatches, place.body ?? '') ?? opened, name, opened, place.nodeSet) ?? spec)
    ?.default;
  if (!spec || value === undefined || usual === undefined) return null;
  return (
    <Parameter
      name={name}
      label={labelOfControl(place.graph, name, place.patch)}
      spec={spec}
      value={value}
      usual={usual}
      {...(!isPlain && {
        setting: place.kind === 'patch' ? name : settingNameOf(place, ...splitAddress(targets[0])),
        input: thresholdInput(place, targets[0]),
        editFor: (swept: number) => setParameters(place, targets, swept),
      })}
      onChange={(chosen = usual, gesture) =>
        applyEdit({ ...setParameters(place, targets, chosen), label: `Set ${name}` }, { gesture })
      }
    />
  );
}

interface ControlsProps {
  readonly place: Place;
  /** Leaves out what only an experiment needs. */
  readonly isPlain?: boolean;
  readonly heading?: string;
}

export function Controls({ place, isPlain = false, heading }: ControlsProps): JSX.Element | null {
  const controls = Object.entries(place.graph.controls ?? {}).slice(0, MOST_CONTROLS);
  if (controls.length === 0) return null;
  return (
    <section class="controls" aria-label="Controls">
      {heading && <h3>{heading}</h3>}
      {controls.map(([name, targets]) => (
        <Control key={name} place={place} name={name} targets={targets} isPlain={isPlain} />
      ))}
    </section>
  );
}

function Bar({ id, share, figure }: { id: string; share: number; figure: string }): JSX.Element {
  return (
    <button class="bar" style={{ '--filled': `${100 * share}%` }} onClick={() => revealNode(id)}>
      <span class="name">{id}</span>
      {figure}
    </button>
  );
}

function Costs({ place }: { place: Place }): JSX.Element {
  const { result, duration } = useStore(({ current, recording }) => ({
    result: current.result,
    duration: recording?.duration,
  }));
  const latency = latencyOf(place.plan);
  const shares = [...sharesOfTime(place, result)].filter(([, share]) => share >= 0.005).sort(([, a], [, b]) => b - a);
  const seconds = [...(result?.costs.values() ?? [])].reduce((sum, cost) => sum + cost / 1000, 0);
  return (
    <>
      {latency && place.kind === 'patch' && (
        <section id="latency">
          <h3>
            Look-ahead <span>{shortDuration(latency.seconds)}</span>
          </h3>
          {latency.causes.map(({ id, lookAhead }) => (
            <Bar key={id} id={id} share={lookAhead / latency.seconds} figure={shortDuration(lookAhead)} />
          ))}
        </section>
      )}
      {shares.length > 0 && (
        <section aria-label="Share of the time">
          <h3>
            Share of the time{' '}
            {!!duration && <span>{shortNumber(Number((duration / seconds).toPrecision(2)))}× real time</span>}
          </h3>
          {shares.slice(0, MOST_LISTED).map(([id, share]) => (
            <Bar key={id} id={place.prefix + id} share={share} figure={`${Math.round(100 * share)}%`} />
          ))}
        </section>
      )}
    </>
  );
}

export function PatchInspector(): JSX.Element {
  const state = useStore(({ place, failures, probes }) => ({ place, failures, hasProbes: probes.length > 0 }));
  const { place, hasProbes } = state;
  const { graph, plan } = place;
  const problems = allProblems(state);

  const types = plan.steps.map(({ definition }) => definition.type);
  return (
    <>
      <section>
        <TextField
          class="title"
          name="patch-title"
          label="Title"
          placeholder={place.body ?? 'Untitled patch'}
          value={graph.title ?? ''}
          onCommit={(title) => applyEdit(edits.describe({ title }))}
        />
        <TextField
          multiline
          class="plain"
          name="patch-description"
          label="Description"
          placeholder="Add a description…"
          value={graph.description ?? ''}
          onCommit={(description) => applyEdit(edits.describe({ description }))}
        />
        {types.includes('synthesiser') && !types.includes('audio-in') && (
          <p class="problem loose">
            This patch makes its own sound, so its results are not those of the recording in the timeline.
          </p>
        )}
      </section>
      <Controls place={place} />
      {problems.length > 0 && (
        <section aria-label="Problems">
          <h3>Problems</h3>
          {problems.slice(0, MOST_LISTED).map(({ message, node, unwired }) => (
            <button key={message} class={unwired ? 'problem loose' : 'problem'} onClick={() => revealNode(node ?? '')}>
              {message}
            </button>
          ))}
        </section>
      )}
      {!hasProbes && graph.wires.length > 0 && (
        <section>
          <p class="help">
            <b>Click any wire</b> to see what it carries at the playhead. Click a node for its settings.
          </p>
        </section>
      )}
      <Costs place={place} />
    </>
  );
}
