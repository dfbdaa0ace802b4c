import { LIVE_PRESET } from '../../library/live/defaults.ts';
import { DEFAULT_PRESET } from '../../library/presets.ts';
import { shortDuration } from '../plots/numbers.ts';
import { latencyOf } from '../state/diagnosis.ts';
import { openPreset } from '../state/document.ts';
import { tell } from '../state/messages.ts';
import { getState, update } from '../state/store.ts';

/** Seconds of latency that a player notices. */
const SLUGGISH = 0.1;

/** The opening of the live preset that took the default's place. */
let standIn: string | undefined;

/** The untouched default patch gives way to the live preset, and comes back. Any other patch is the user's choice. */
export function setLive(live: boolean): void {
  const { origin, edited, place } = getState();
  const latency = latencyOf(place.plan)?.seconds ?? 0;
  if (live === getState().live) return;
  if (!live) {
    if (origin.id === standIn && !edited) openPreset(DEFAULT_PRESET);
    return update({ live });
  }
  update({ live, playing: false, heat: undefined, running: undefined, current: {} });
  if (origin.preset === DEFAULT_PRESET && !edited) {
    openPreset(LIVE_PRESET);
    standIn = getState().origin.id;
  } else if (latency > SLUGGISH) {
    tell('info', `This patch has a latency of ${shortDuration(latency)}. The preset “${LIVE_PRESET}” answers sooner.`, [
      { label: 'Show the presets', run: () => update({ overlay: { kind: 'gallery' } }) },
    ]);
  }
}
