import type { JSX } from 'preact';
import { clockTime } from '../plots/numbers.ts';
import { chooseChannel } from '../state/recording.ts';
import { update, useStore } from '../state/store.ts';
import { Button, CommandButton, Segments } from '../widgets/button.tsx';

const SPEEDS = [1, 0.75, 0.5];

function Clock(): JSX.Element {
  const { time } = useStore(({ playhead }) => ({ time: clockTime(playhead) }));
  return (
    <output class="clock" aria-label="Playhead" aria-live="off">
      {time}
    </output>
  );
}

function RecordingChoice(): JSX.Element {
  const { recording } = useStore(({ recording }) => ({ recording }));
  const facts = recording ? `${recording.name}: ${clockTime(recording.duration)} at ${recording.sampleRate} Hz. ` : '';
  return (
    <>
      <CommandButton
        name="openAudio"
        class="recording"
        icon="audio"
        text={recording?.file ? recording.name : 'Demo'}
        title={`${facts}Open other audio`}
      />
      {recording && recording.channels > 1 && (
        <select
          class="field"
          aria-label="Channel"
          value={recording.channel ?? 0}
          onChange={({ currentTarget }) => chooseChannel(Number(currentTarget.value) || undefined)}
        >
          {Array.from({ length: recording.channels + 1 }, (_, channel) => (
            <option key={channel} value={channel}>
              {channel === 0 ? 'All channels' : `Channel ${channel}`}
            </option>
          ))}
        </select>
      )}
    </>
  );
}

function Speed(): JSX.Element {
  const { speed } = useStore(({ speed }) => ({ speed }));
  return (
    <select
      class="field"
      aria-label="Speed"
      title="Play more slowly, at the same pitch"
      value={speed}
      onChange={({ currentTarget }) => update({ speed: Number(currentTarget.value) })}
    >
      {SPEEDS.map((choice) => (
        <option key={choice} value={choice}>{`${choice}×`}</option>
      ))}
    </select>
  );
}

export function Transport(): JSX.Element {
  const { playing, looping, listen, layer, spectrogram, hasKept } = useStore((state) => {
    const { playing, listen, layer, spectrogram, region, kept } = state;
    return { playing, listen, layer, spectrogram, looping: region !== undefined, hasKept: kept !== undefined };
  });
  return (
    <div class="transport">
      <CommandButton name="rewind" icon="rewind" />
      <CommandButton name="play" class="primary" icon={playing ? 'pause' : 'play'} />
      <CommandButton name="loop" icon="loop" pressed={looping} />
      <Clock />
      <Segments
        label="What to hear"
        value={listen}
        choices={{ source: 'Source', result: 'Result', ...(hasKept && { kept: 'Baseline' }), both: 'Both' }}
        onChange={(chosen) => update({ listen: chosen })}
      />
      <Speed />
      <RecordingChoice />
      <span class="spacer" />
      {/* A truth of frames changes the layer in the notes view too, so the way back must show. */}
      <div class={layer === 'notes' ? 'patching-only' : undefined}>
        <Segments
          label="What to draw"
          value={layer}
          choices={{ notes: 'Notes', frames: 'Frames', ...(hasKept && { differences: 'Differences' }) }}
          onChange={(chosen) => update({ layer: chosen })}
        />
      </div>
      <div class="not-on-phone">
        {' '}
        <Button text="Spectrogram" pressed={spectrogram} onClick={() => update({ spectrogram: !spectrogram })} />
        <CommandButton name="zoomOut" icon="zoomOut" />
        <CommandButton name="zoomIn" icon="zoomIn" />
        <CommandButton name="zoomAll" icon="whole" />
      </div>
    </div>
  );
}
