import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { faultOf, type NumberParam, type Param, type ParamValue } from '../../graph-runtime/declare/param.ts';
import type { Edit } from '../../graph-runtime/document/edits.ts';
import { Sweep } from '../experiment/sweep.tsx';
import { shortNumber } from '../plots/numbers.ts';
import { attempt } from '../state/messages.ts';
import { Button } from '../widgets/button.tsx';
import { TextField } from '../widgets/text-field.tsx';
import { Distribution } from './distribution.tsx';
import { sliderScale } from './slider-scale.ts';
import { typedValue } from './typed-value.ts';

export interface ParameterProps {
  readonly name: string;
  /** The name in words. */
  readonly label: string;
  /** As `--set` takes it. Without it, only the words show. */
  readonly setting?: string;
  readonly spec: Param;
  readonly value: ParamValue;
  /** What the reset button restores. */
  readonly usual: ParamValue;
  /** `undefined` resets. Calls with the same `gesture` belong to one drag. */
  readonly onChange: (value: ParamValue | undefined, gesture?: unknown) => void;
  /** The edit that would set a value. With it, a number can be swept. */
  readonly editFor?: (value: number) => Edit;
  /** For a threshold: the address of the stream that it is compared with. */
  readonly input?: string;
  /** Further buttons. */
  readonly children?: ComponentChildren;
}

/** Text longer than this, such as learned weights, would make the page slow as a field. */
const LONGEST_EDITED = 5000;
const SLIDER_STEPS = 1000;

function Slider({ label, input, spec, value, onChange }: ParameterProps & { spec: NumberParam }): JSX.Element {
  const scale = useMemo(() => sliderScale(spec, Number(value)), [spec.min, spec.max]);
  const gesture = useRef({});
  const position = scale.positionOf(Number(value));
  return (
    <div
      class={input ? 'slider of-threshold' : 'slider'}
      title={input && `Behind it: how often each value occurs in ${input}`}
    >
      {input && <Distribution address={input} scale={scale} value={Number(value)} />}
      <input
        type="range"
        aria-label={`${label} slider`}
        aria-valuetext={String(value)}
        max={SLIDER_STEPS}
        value={Math.round(SLIDER_STEPS * position)}
        style={{ '--filled': `${100 * position}%` }}
        onPointerDown={() => (gesture.current = {})}
        onInput={({ currentTarget }) =>
          onChange(scale.valueAt(Number(currentTarget.value) / SLIDER_STEPS), gesture.current)
        }
        onKeyDown={(event) => {
          if (!event.key.startsWith('Arrow')) return;
          event.preventDefault();
          if (!event.repeat) gesture.current = {};
          onChange(scale.step(Number(value), /Right|Up/.test(event.key) ? 1 : -1), gesture.current);
        }}
      />
    </div>
  );
}

function LongText({
  name,
  value,
  onCommit,
}: {
  name: string;
  value: string;
  onCommit: (text: string) => void;
}): JSX.Element {
  const load = (): void => {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = () => attempt(() => input.files?.[0].text().then((text) => onCommit(text.trim())));
    input.click();
  };
  return (
    <p class="row muted">
      <span class="spacer">{value.length.toLocaleString('en-GB')} characters</span>
      <Button
        class="outlined"
        text="Copy"
        title={`Copy ${name}`}
        onClick={() => navigator.clipboard.writeText(value)}
      />
      <Button class="outlined" text="Load…" title={`Read ${name} from a text file`} onClick={load} />
    </p>
  );
}

function Advice({ spec, value }: Pick<ParameterProps, 'spec' | 'value'>): JSX.Element {
  if (spec.kind === 'choice') return <p class="help">{`${spec.description} ${spec.choices[String(value)] ?? ''}`}</p>;
  if (spec.kind !== 'number') return <p class="help">{spec.description}</p>;
  return (
    <details class="help">
      <summary>{spec.description}</summary>
      <p>
        <b>Too low:</b> {spec.tooLow}
      </p>
      <p>
        <b>Too high:</b> {spec.tooHigh}
      </p>
    </details>
  );
}

/** One parameter, made wholly from its declaration. */
export function Parameter(props: ParameterProps): JSX.Element {
  const { name, label, setting, spec, value, usual, onChange, editFor, children } = props;
  const [isSwept, setSwept] = useState(false);
  const [fault, setFault] = useState<{ text: string; value: ParamValue }>();
  const held = useRef({});
  const commit = (text: string): void => {
    const parsed = typedValue(spec, text);
    const found = faultOf(spec, parsed);
    setFault(found === undefined ? undefined : { text: `It ${found}`, value });
    if (found === undefined) onChange(parsed);
  };
  const step = (direction: number, { repeat }: KeyboardEvent): void => {
    if (!repeat) held.current = {};
    if (spec.kind === 'number') onChange(sliderScale(spec, Number(value)).step(Number(value), direction), held.current);
  };
  const text = String(value);
  const names = spec.kind === 'number' && typeof value === 'number' ? spec.names : undefined;
  return (
    <div class={value === usual ? 'parameter' : 'parameter changed'}>
      <div class="row">
        <span
          class="name"
          title={spec.description + (setting ? `\nOn the command line: --set ${setting}=${text.slice(0, 40)}` : '')}
        >
          {label}
          {setting && <code>{setting.split(/(?<=[./])/).flatMap((part) => [part, <wbr key={part} />])}</code>}
        </span>
        {children}
        <Button
          class="small"
          icon="reset"
          title={`Reset ${name} to ${String(usual).slice(0, 40)}`}
          disabled={value === usual}
          onClick={() => onChange(undefined)}
        />
        {spec.kind === 'number' && (
          <span class="with-unit">
            <TextField
              class="number"
              name={name}
              label={label}
              value={names?.nameOf(Number(value)) ?? text}
              onCommit={commit}
              onStep={step}
            />
            {spec.unit && <span class="unit">{names ? text : spec.unit}</span>}
          </span>
        )}
        {spec.kind === 'toggle' && (
          <input
            type="checkbox"
            name={name}
            aria-label={label}
            checked={value === true}
            onChange={() => onChange(value !== true)}
          />
        )}
        {spec.kind === 'choice' && (
          <select
            class="field"
            name={name}
            aria-label={label}
            value={text}
            onChange={({ currentTarget }) => onChange(currentTarget.value)}
          >
            {Object.keys(spec.choices).map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        )}
      </div>
      {spec.kind === 'number' && (
        <div class="row range">
          {(names?.nameOf ?? shortNumber)(spec.min)}
          <Slider {...props} spec={spec} />
          {(names?.nameOf ?? shortNumber)(spec.max)}
          {editFor && (
            <Button
              class="small sweeping"
              icon="sweep"
              title={`Sweep ${label}: plot the score against its value`}
              pressed={isSwept}
              onClick={() => setSwept(!isSwept)}
            />
          )}
        </div>
      )}
      {spec.kind === 'number' && editFor && isSwept && (
        <Sweep label={label} spec={spec} value={Number(value)} editFor={editFor} onChange={onChange} />
      )}
      {spec.kind === 'text' && text.length > LONGEST_EDITED && <LongText name={name} value={text} onCommit={commit} />}
      {spec.kind === 'text' && text.length <= LONGEST_EDITED && (
        <TextField multiline name={name} label={label} value={text} onCommit={commit} />
      )}
      {fault?.value === value && (
        <p class="problem" role="alert">
          {fault.text}
        </p>
      )}
      <Advice spec={spec} value={value} />
    </div>
  );
}
