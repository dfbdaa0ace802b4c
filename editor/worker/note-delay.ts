// How long a patch takes to send a note live. Its look-ahead says less: a window must also fill with the note.
import { median } from '../../formats/annotations/median.ts';
import type { NodeSet } from '../../graph-runtime/declare/node-set.ts';
import type { Patch } from '../../graph-runtime/document/patch.ts';
import { synthesise } from '../../library/demo.ts';
import { LiveEngine } from '../../library/live/engine.ts';
import type { LiveEvent } from '../../library/live/index.ts';
import type { Pace } from './protocol.ts';

const SCORE = '0.3 0.4 C3; 0.8 0.4 G3; 1.3 0.4 C4; 1.8 0.4 E4; 2.3 0.4 A4';

/** The median seconds from a note's true start until it is decided, on five synthetic notes. Absent if none is found. */
export async function noteDelayOf(patch: Patch, nodeSet: NodeSet, pace: Pace): Promise<number | undefined> {
  const { audio, notes } = synthesise({ score: SCORE });
  const engine = new LiveEngine(audio.sampleRate, nodeSet);
  const starts: LiveEvent[] = [];
  engine.events().subscribe((event) => event.type === 'noteOn' && starts.push(event));
  await engine.setPatch(patch);
  for await (const chunk of audio.open()) {
    engine.push(chunk);
    await pace.pause();
  }
  engine.end();
  const delays = notes
    .flatMap(
      ({ midi, onset }) =>
        (starts.find((start) => start.midi === midi && start.decidedAt >= onset)?.decidedAt ?? NaN) - onset,
    )
    .filter(Number.isFinite);
  return delays.length > 0 ? median(delays) : undefined;
}
