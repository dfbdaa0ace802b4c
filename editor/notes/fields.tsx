import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { type Grid, GRID_NAMES } from '../../music/beat.ts';

/** A slider with its name before it and its value after. Calls with the same `gesture` belong to one drag. */
export function SliderRow(props: {
  label: string;
  value: number;
  min?: number;
  max: number;
  unit?: string;
  disabled?: boolean;
  onChange: (value: number, gesture: object) => void;
}): JSX.Element {
  const { label, min = 0, max, unit = '', disabled } = props;
  const value = Math.round(props.value);
  const gesture = useRef({});
  return (
    <label class="row slider-row">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        {...{ min, max, value, disabled }}
        style={{ '--filled': `${(100 * (value - min)) / (max - min)}%` }}
        onInput={({ currentTarget }) => props.onChange(Number(currentTarget.value), gesture.current)}
        onPointerDown={() => (gesture.current = {})}
        onFocus={() => (gesture.current = {})}
      />
      <span class="figure muted">{disabled ? '' : value + unit}</span>
    </label>
  );
}

/** With `none`, the words for having no grid. */
export function GridChoice(props: {
  label: string;
  value?: Grid;
  none?: string;
  onChange: (grid: Grid | undefined) => void;
}): JSX.Element {
  return (
    <select
      class="field"
      aria-label={props.label}
      value={props.value ?? ''}
      onChange={({ currentTarget }) => props.onChange(GRID_NAMES.find((grid) => grid === currentTarget.value))}
    >
      {props.none && <option value="">{props.none}</option>}
      {GRID_NAMES.map((grid) => (
        <option key={grid} value={grid}>
          {grid.replace('t', ' triplets')}
        </option>
      ))}
    </select>
  );
}
