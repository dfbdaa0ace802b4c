import { Observable } from 'rxjs';
import { defineNode, port, timeOf, type Packet } from '../../graph-runtime/declare/index.ts';
import * as ports from '../ports.ts';

/** The data of these is measured in samples or bins, so they keep their own sample rate. */
const rateBoundTypes = [ports.frames, ports.spectrum, ports.filterbank, ports.lag, ports.lagPeaks];
const framedTypes = [
  ...[ports.semitones, ports.candidates, ports.pitches, ports.peaks, ports.vector, ports.value],
  ...rateBoundTypes,
];

/** Sends, for each tick, the frame that `nearestTo` names, or the closest that the stream has. */
function follow<Data>(
  frames: Observable<Packet<Data>>,
  ticks: Observable<Packet>,
  nearestTo: (tick: number) => number,
): Observable<Packet<Data>> {
  return new Observable((subscriber) => {
    const held: Packet<Data>[] = [];
    const due: number[] = [];
    const ended = { frames: false, ticks: false };
    const advance = (): void => {
      while (due.length > 0 && held.length > 0) {
        const wanted = nearestTo(due[0]);
        while (held.length > 1 && held[0].index < wanted) held.shift();
        if (held[0].index < wanted && !ended.frames) return;
        subscriber.next({ index: due.shift() as number, data: held[0].data });
      }
      if ((ended.ticks && due.length === 0) || (ended.frames && held.length === 0)) subscriber.complete();
    };
    const watch = <Item>(name: keyof typeof ended, packets: Observable<Item>, keep: (item: Item) => void): void =>
      subscriber.add(
        packets.subscribe({
          next: (item) => {
            keep(item);
            advance();
          },
          complete: () => {
            ended[name] = true;
            advance();
          },
          error: (error: unknown) => subscriber.error(error),
        }),
      );
    watch('frames', frames, (packet) => held.push(packet));
    watch('ticks', ticks, ({ index }) => due.push(index));
  });
}

export default defineNode({
  type: 'retime',
  family: 'glue',
  purpose: 'Puts a stream on the frames of another, so that the two can be joined although their hops differ.',
  details: 'Each frame of the clock gets the frame that is nearest in time. Of two equally near, it gets the later.',
  mixesHops: true,
  inputs: {
    in: port(framedTypes, 'The stream to move.'),
    clock: port(framedTypes, 'Any stream with the hop that is wanted. Its data is not read.'),
  },
  outputs: { out: port(framedTypes, 'One frame for each of the clock’s.', { sameAs: 'in' }) },
  params: {},
  formats({ formats, reject }) {
    for (const name of ['in', 'clock'] as const) {
      if (formats[name].timing === 'frames') continue;
      reject(name, 'must come frame by frame. A value of the whole recording fits any hop as it is.');
    }
    const { clock } = formats;
    if (!rateBoundTypes.some(({ name }) => name === formats.in.type)) {
      return { out: { sampleRate: clock.sampleRate, hop: clock.hop } };
    }
    const hop = (clock.hop * formats.in.sampleRate) / clock.sampleRate;
    if (hop * clock.sampleRate !== clock.hop * formats.in.sampleRate) {
      reject('clock', `has a hop that cannot be stated at ${formats.in.sampleRate} Hz. Retime a later stage instead.`);
    }
    return { out: { hop } };
  },
  lookAhead: ({ formats }) => timeOf(0.5, formats.in),
  stream({ formats: { in: from, clock } }, inputs) {
    const nearestTo = (tick: number): number =>
      Math.round((tick * clock.hop * from.sampleRate) / (clock.sampleRate * from.hop));
    return { out: follow(inputs.in, inputs.clock, nearestTo) };
  },
});
