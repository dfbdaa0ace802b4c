import type { JSX } from 'preact';
import type { NodeDefinition } from '../../graph-runtime/declare/node.ts';
import type { AnyNode } from '../../graph-runtime/declare/node-set.ts';
import type { Format } from '../../graph-runtime/declare/port.ts';
import { edits } from '../../graph-runtime/document/edits.ts';
import { own } from '../../graph-runtime/document/patch.ts';
import { bodyOf, holdsBody } from '../../graph-runtime/plan/describe-node.ts';
import { presetsUsing } from '../../library/catalogue.ts';
import { nodeOf } from '../../library/wires.ts';
import { briefly } from '../canvas/draw.ts';
import { alignInputs, changeGraph } from '../commands/patching.ts';
import { controlOf, homeOf, renameNode, setParameters, settingNameOf, toggleControl } from '../edits/parameters.ts';
import { inputAt, refusalOf, type Place } from '../edits/place.ts';
import { needsRetime } from '../edits/retime.ts';
import { shortDuration } from '../plots/numbers.ts';
import { problemsOn } from '../state/diagnosis.ts';
import { applyEdit, openPreset, revealNode } from '../state/document.ts';
import { tell } from '../state/messages.ts';
import { probe } from '../state/probes.ts';
import { useStore } from '../state/store.ts';
import { Button, CommandButton } from '../widgets/button.tsx';
import { TextField } from '../widgets/text-field.tsx';
import { thresholdInput } from './distribution.tsx';
import { GroupField } from './group-field.tsx';
import { labelOf, labelOfControl } from './labels.ts';
import { Citation, PortDot, portTypeText } from './node-help.tsx';
import { Parameter } from './parameter.tsx';

interface NodeProps {
  readonly place: Place;
  readonly id: string;
  readonly declared: AnyNode;
}

const MOST_EXAMPLES = 4;
const MOST_SOURCES = 100;

export function describeFormat(format: Format): string {
  const facts = [format.timing === 'value' ? 'one for the whole recording' : `${format.sampleRate} Hz`];
  if (format.timing === 'frames')
    facts.push(`hop ${format.hop} (${((1000 * format.hop) / format.sampleRate).toFixed(1)} ms)`);
  for (const [field, words] of Object.entries({ frameSize: 'frame', fftSize: 'FFT', lags: 'lags', rows: 'rows' })) {
    if (typeof format[field] === 'number') facts.push(`${words} ${format[field]}`);
  }
  return facts.join(' · ');
}

function Parameters({ place, id, declared }: NodeProps): JSX.Element {
  const body = bodyOf(place.graph.nodes[id], place.patch);
  return (
    <>
      {Object.entries(declared.params).map(([name, spec]) => {
        const [address, home] = [`${id}.${name}`, homeOf(place, id, name)];
        const control = controlOf(place.graph, address);
        const exposure = control
          ? `It is the control "${control}". Click to hide it`
          : `Make ${name} a control of the ${place.kind}`;
        return (
          <Parameter
            key={name}
            name={name}
            label={body ? labelOfControl(body, name, place.patch) : labelOf(name)}
            setting={settingNameOf(place, id, name)}
            spec={spec}
            value={home.value ?? spec.default}
            usual={spec.default}
            input={thresholdInput(place, address)}
            editFor={(value) => setParameters(place, [address], value)}
            onChange={(value, gesture) => applyEdit(setParameters(place, [address], value), { gesture })}
          >
            {declared.type !== 'comment' && (
              <Button
                class="small"
                icon="expose"
                title={exposure}
                pressed={control !== undefined}
                onClick={() => applyEdit(toggleControl(place, address))}
              />
            )}
          </Parameter>
        );
      })}
    </>
  );
}

/** Wires an input from a list, for the keyboard, and for an output that is far away. */
function SourceChoice({ place, to }: { place: Place; to: string }): JSX.Element {
  const wired = place.graph.wires.find((wire) => wire.to === to)?.from;
  const taken = inputAt(place, to)?.types.map(({ name }) => name) ?? [];
  const sources = [...place.declarations]
    .flatMap(([id, declared]) =>
      Object.entries(declared?.outputs ?? {}).map(([name, port]) => ({ from: `${id}.${name}`, port })),
    )
    .filter(({ from, port }) => nodeOf(from) !== nodeOf(to) && port.types.some(({ name }) => taken.includes(name)))
    .slice(0, MOST_SOURCES)
    .map(({ from }) => from);
  const choose = ({ currentTarget }: Event): void => {
    const field = currentTarget as HTMLSelectElement;
    const from = field.value;
    const refusal = from && refusalOf(place, { from, to });
    if (!refusal) return changeGraph(from ? edits.connect(from, to) : edits.disconnect(to));
    field.value = wired ?? '';
    tell('info', `Not connected. ${refusal}`);
  };
  return (
    <select class="field" aria-label={`Source of ${to}`} value={wired ?? ''} onChange={choose}>
      <option value="">no wire</option>
      {[...new Set([...sources, ...(wired ? [wired] : [])])].map((from) => (
        <option key={from}>{from}</option>
      ))}
    </select>
  );
}

function Ports({ place, id, declared, side }: NodeProps & { side: 'inputs' | 'outputs' }): JSX.Element | null {
  const ports = Object.entries(declared[side]);
  if (ports.length === 0) return null;
  return (
    <section>
      <h3>{side}</h3>
      {ports.map(([name, port]) => {
        const address = `${place.prefix}${id}.${name}`;
        const format = side === 'outputs' ? place.plan.taps.get(address)?.format : undefined;
        return (
          <div key={name} class="port">
            <div class="row">
              <PortDot port={port} />
              <span class="name">
                {name} <span class="muted">{portTypeText(port)}</span>
              </span>
              {side === 'inputs' ? (
                <SourceChoice place={place} to={`${id}.${name}`} />
              ) : (
                <Button class="small" icon="probe" title={`Probe ${name}`} onClick={() => probe(address)} />
              )}
            </div>
            <p class="help">
              {port.description} {format && describeFormat(format)}
            </p>
          </div>
        );
      })}
    </section>
  );
}

function About({ place, id, declared }: NodeProps): JSX.Element {
  const { details } = declared as Partial<NodeDefinition>;
  const lookAhead = place.plan.steps.find((step) => step.id === place.prefix + id)?.lookAhead;
  const examples = presetsUsing(declared.type, place.graph.nodes[id].body?.replace(/-\d{1,2}$/, '')).slice(
    0,
    MOST_EXAMPLES,
  );
  const see = (name: string, node: string): void => {
    openPreset(name);
    revealNode(node);
    const output = Object.keys(declared.outputs).at(0);
    if (output !== undefined && (declared.family !== 'structure' || holdsBody(place.graph.nodes[id])))
      probe(`${node}.${output}`);
  };
  return (
    <section>
      <h3>About</h3>
      <Citation declared={declared} />
      {details && <p class="help">{details}</p>}
      {!!lookAhead && <p class="help">It looks {shortDuration(lookAhead)} ahead, which adds to the latency.</p>}
      {examples.length > 0 && (
        <p class="row wrapping help">
          See it at work in
          {examples.map(({ name, node }) => (
            <Button key={name} class="outlined small" text={name} onClick={() => see(name, node)} />
          ))}
        </p>
      )}
      <TextField
        multiline
        name="node-note"
        label="Note"
        placeholder="Add a note…"
        value={place.graph.nodes[id].note ?? ''}
        onCommit={(note) => applyEdit(edits.setNote(id, note))}
      />
      <GroupField ids={[id]} />
    </section>
  );
}

export function NodeInspector({ id }: { id: string }): JSX.Element | null {
  const state = useStore(({ place, failures }) => ({ place, failures }));
  const { place } = state;
  const [node, declared] = [own(place.graph.nodes, id), place.declarations.get(id)];
  if (!node) return null;
  const strays = Object.keys(node.params ?? {}).filter((name) => declared && !own(declared.params, name));
  const rename = (typed: string): void => {
    const newId = typed.trim().replace(/\s+/g, '-');
    changeGraph(renameNode(place, id, newId), { select: [newId], reflow: true });
  };
  return (
    <>
      <section>
        <div class="row">
          <TextField class="title" name="node-id" label="Name of the node" value={id} onCommit={rename} />
          {node.type !== id && <span class="tag">{node.type}</span>}
        </div>
        {declared && <p>{declared.purpose}</p>}

        {problemsOn(state, place.prefix + id)
          .slice(0, 5)
          .map((problem) => (
            <p key={problem.message} class={problem.unwired ? 'problem loose' : 'problem'}>
              {problem.node === place.prefix + id ? briefly(problem) : problem.message}
            </p>
          ))}
        <div class="row wrapping">
          {holdsBody(node) && <CommandButton name="enter" class="outlined small" text="Open" />}
          <CommandButton name="replace" class="outlined small" text="Replace…" />
          <CommandButton name="bypass" class="outlined small" text="Bypass" pressed={node.bypass === true} />
          {problemsOn(state, place.prefix + id).some(
            (problem) => problem.node === place.prefix + id && needsRetime(problem),
          ) && <Button class="primary small" text="Add retime" onClick={() => alignInputs(place.prefix + id)} />}
          {strays.map((name) => (
            <Button
              key={name}
              class="outlined small"
              text={`Remove ${name}`}
              onClick={() => applyEdit(edits.setParam(id, name, undefined))}
            />
          ))}
          <span class="spacer" />
          <CommandButton name="delete" class="small" icon="trash" />
        </div>
      </section>
      {declared && (
        <>
          {Object.keys(declared.params).length > 0 && (
            <section>
              <Parameters place={place} id={id} declared={declared} />
            </section>
          )}
          <About place={place} id={id} declared={declared} />
          <Ports place={place} id={id} declared={declared} side="inputs" />
          <Ports place={place} id={id} declared={declared} side="outputs" />
        </>
      )}
    </>
  );
}
