// Plays what an audio wire carries.
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { animationFrames, Observable, switchMap, takeUntil, filter } from 'rxjs';
import { tellError } from '../state/messages.ts';
import { getState, update, watch } from '../state/store.ts';
import { movePlayhead, seeks } from '../state/view.ts';
import { Button } from '../widgets/button.tsx';
import { request } from '../worker/client.ts';
import type { WireSound } from '../worker/wire-data.ts';

const LONGEST_SECONDS = 30;
/** A normalised wire peaks far above full scale, so every wire is played at this peak. */
const PEAK = 0.5;

function sound({ samples, sampleRate }: WireSound, from: number): Observable<never> {
  return new Observable((subscriber) => {
    const context = new AudioContext();
    subscriber.add(() => void context.close());
    const buffer = new AudioBuffer({ length: Math.max(1, samples.length), sampleRate });
    const peak = samples.reduce((highest, sample) => Math.max(highest, Math.abs(sample)), 1e-9);
    buffer.copyToChannel(
      samples.map((sample) => (sample * PEAK) / peak),
      0,
    );
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.onended = () => subscriber.complete();
    source.start();
    subscriber.add(animationFrames().subscribe(() => movePlayhead(from + context.currentTime)));
  });
}

/** The looped region, or else from the playhead on. */
export function HearWire({ address }: { address: string }): JSX.Element {
  const [isOn, setOn] = useState(false);
  useLayoutEffect(() => {
    if (!isOn) return undefined;
    update({ playing: false });
    const { region, playhead, recording } = getState();
    const duration = recording?.duration ?? 0;
    const from = region?.from ?? (playhead < duration - 0.1 ? playhead : 0);
    const to = Math.min(region?.to ?? duration, from + LONGEST_SECONDS);
    const others = watch(({ playing, recording: open }) => ({ isOver: playing || open !== recording })).pipe(
      filter(({ isOver }) => isOver),
    );
    const playback = request('wireSound', { address, from, to })
      .pipe(
        switchMap((wire) => sound(wire, from)),
        takeUntil(others),
        takeUntil(seeks),
      )
      .subscribe({ error: tellError });
    playback.add(() => setOn(false));
    return () => playback.unsubscribe();
  }, [isOn]);
  return <Button icon={isOn ? 'stop' : 'play'} title="Hear this wire" pressed={isOn} onClick={() => setOn(!isOn)} />;
}
