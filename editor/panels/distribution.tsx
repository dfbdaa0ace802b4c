// What a threshold is compared with, drawn behind its slider.
import type { JSX } from 'preact';
import { catchError, EMPTY } from 'rxjs';
import { own, splitAddress } from '../../graph-runtime/document/patch.ts';
import { LIMITS } from '../../graph-runtime/limits.ts';
import { holdsBody } from '../../graph-runtime/plan/describe-node.ts';
import { BINS_PER_OCTAVE } from '../../library/scales/levels.ts';
import { placeAt, type Place } from '../edits/place.ts';
import { getState, useStore } from '../state/store.ts';
import { COLOURS } from '../theme.ts';
import { Drawing } from '../widgets/drawing.tsx';
import { useStream } from '../widgets/hooks.ts';
import { request } from '../worker/client.ts';
import type { SliderScale } from './slider-scale.ts';

const MOST_SECONDS = 60;
/** These are on likelihoods, which have no scale to follow, so their declarations name no input. */
const ON_LIKELIHOODS: Readonly<Record<string, string>> = {
  'track-notes.entryThreshold': 'semitones',
  'track-notes.holdThreshold': 'semitones',
  'track-melody.holdThreshold': 'semitones',
  'pick-onsets.threshold': 'likelihood',
};

/** The address of the stream that a parameter, given as `node.param`, is a threshold on. */
export function thresholdInput(place: Place, address: string): string | undefined {
  const { graph, patch, nodeSet, plan, path, prefix } = place;
  const [id, name] = splitAddress(address);
  const node = own(graph.nodes, id);
  const target = own(own(patch.subpatches, node?.body ?? '')?.controls, name)?.[0];
  if (target !== undefined && path.length < LIMITS.nesting && node && holdsBody(node))
    return thresholdInput(placeAt(patch, nodeSet, plan, [...path, id]), target);
  const spec = own(place.declarations.get(id)?.params, name);
  const input = (spec?.kind === 'number' && spec.scalesWith) || own(ON_LIKELIHOODS, `${node?.type}.${name}`);
  const source = graph.wires.find(({ to }) => to === `${id}.${input}`)?.from;
  return source && prefix + source;
}

/** Heights are logarithms of counts, since the few numbers that are notes stand beside a great many that are not. */
export function Distribution({
  address,
  scale,
  value,
}: {
  address: string;
  scale: SliderScale;
  value: number;
}): JSX.Element | null {
  const inputs = useStore(({ place, recording, modules, live }) => ({
    key: !live && recording && place.plan.taps.get(address)?.key,
    recording,
    modules,
  }));
  const levels = useStream(() => {
    const from = Math.max(0, Math.min(getState().view.from, (inputs.recording?.duration ?? 0) - MOST_SECONDS));
    // A node that fails says so on the canvas.
    return inputs.key
      ? request('levels', { address, from, to: from + MOST_SECONDS }).pipe(catchError(() => EMPTY))
      : EMPTY;
  }, Object.values(inputs));
  if (!levels || !inputs.key) return null;
  const bins = Object.entries(Object.keys(levels.items).length > 0 ? levels.items : levels.peaks);
  const draw = (context: CanvasRenderingContext2D, { width, height }: { width: number; height: number }): void => {
    const xOf = (bin: number): number => width * scale.positionOf(2 ** (bin / BINS_PER_OCTAVE));
    const columns = new Float64Array(Math.ceil(width));
    for (const [bin, count] of bins) {
      const [left, right] = [Math.floor(xOf(Number(bin) - 0.5)), Math.ceil(xOf(Number(bin) + 0.5))];
      for (let x = left; x < right; x++) columns[x] += count / (right - left);
    }
    const top = Math.log1p(Math.max(...columns));
    for (const [x, count] of columns.entries()) {
      context.fillStyle = x >= width * scale.positionOf(value) ? `${COLOURS.accent}99` : `${COLOURS.muted}55`;
      context.fillRect(x, height, 1, (-height * Math.log1p(count)) / top);
    }
  };
  return <Drawing class="distribution" label={`The distribution of ${address}`} draw={draw} inputs={[levels, value]} />;
}
