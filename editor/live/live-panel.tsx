import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { resultTap } from '../../library/results.ts';
import { useStore } from '../state/store.ts';
import { Button } from '../widgets/button.tsx';
import { useStream } from '../widgets/hooks.ts';
import { LiveBar } from './live-bar.tsx';
import { LiveLanes } from './live-lanes.tsx';
import { useLive } from './live-state.ts';
import './live.css';
import { inputDevices } from './microphone.ts';
import { retry, startListening } from './session.ts';

/** Says why no notes can come. */
function Hindrance({ devices }: { devices: readonly MediaDeviceInfo[] }): JSX.Element | null {
  const fault = useLive((state) => state.fault);
  const isOpen = useLive(({ input }) => input !== undefined);
  const { hindrance } = useStore(({ place, failures }) => ({
    hindrance:
      failures.find(({ unwired }) => !unwired)?.message ??
      (resultTap(place.plan, 'notes') ? undefined : 'No notes reach a notes-out node.'),
  }));
  if (fault !== undefined) {
    return (
      <div class="hindrance" role="alert">
        <p>{fault}</p>
        <Button class="primary" text="Try again" onClick={() => retry(devices.map(({ deviceId }) => deviceId))} />
      </div>
    );
  }
  const text = isOpen ? hindrance : 'Opening the input. If the browser asks, allow the microphone.';
  return text === undefined ? null : (
    <div class="hindrance muted" role="status">
      <p>{text}</p>
    </div>
  );
}

/** It takes the timeline's place, and listens for as long as it is shown. */
export function LivePanel(): JSX.Element {
  useLayoutEffect(() => {
    const session = startListening();
    return () => session.unsubscribe();
  }, []);
  const input = useLive((state) => state.input);
  const fault = useLive((state) => state.fault);
  const devices = useStream(inputDevices, [input, fault]) ?? [];
  return (
    <section class="timeline live" aria-label="Live input">
      <LiveBar devices={devices} />
      <div class="lanes">
        <LiveLanes />
        <Hindrance devices={devices} />
      </div>
    </section>
  );
}
