import { createAllocator } from '../../dsp/allocator.ts';
import { createFramer } from '../../dsp/framer.ts';
import { kernelsFor } from '../../dsp/kernels/index.ts';
import { PassageGain } from '../../dsp/passage-gain.ts';
import { defineNode, framesIn, param, port } from '../../graph-runtime/declare/index.ts';
import { audio, value } from '../ports.ts';

/** dB a second. The gain rises more slowly than an echo dies away, and is down again before a loud entry. */
const [RISE, FALL] = [20, 120];

const blocksIn = (seconds: number, hop: number, sampleRate: number): number =>
  Math.max(1, framesIn(seconds, { timing: 'frames', hop, sampleRate }));

export default defineNode({
  type: 'slow-gain',
  family: 'signal',
  purpose: 'Turns quiet passages up, and leaves loud ones, short rests and the shape of each note as they are.',
  details:
    'Give it normalised audio. Live it does not look ahead, so a loud entry after a quiet passage starts too loud.',
  inputs: { audio: port(audio, 'With a mean power of 1.') },
  outputs: {
    audio: port(audio, 'With its quiet passages turned up.'),
    gain: port(value, 'The factor at each hop. As the reference of `track-notes`, it keeps velocities true.'),
  },
  params: {
    target: param.number({
      description: 'A passage whose loudest moment is below this level is raised to it. 0 dB is a power of 1.',
      unit: 'dB',
      default: -5,
      min: -60,
      max: 20,
      tooLow: 'Quiet passages lose notes.',
      tooHigh: 'The ends of notes and echoes are raised.',
    }),
    maxGain: param.number({
      description: 'The most that a passage is turned up.',
      unit: 'dB',
      default: 30,
      min: 0,
      max: 90,
      tooLow: 'Very quiet passages lose notes.',
      tooHigh: 'Background sounds in long rests give notes.',
    }),
    shortestPassage: param.number({
      description: 'How long the sound must stay quiet to be turned up. This is also the look-ahead.',
      unit: 's',
      default: 1,
      min: 0.05,
      max: 10,
      tooLow: 'The gaps between notes are raised.',
      tooHigh: 'Short quiet phrases are missed, and the latency grows.',
    }),
    hop: param.integer({
      description: 'The step at which the level is measured and the gain is sent.',
      unit: 'samples',
      default: 320,
      min: 64,
      max: 8192,
      logarithmic: true,
      tooLow: 'It is slower.',
      tooHigh: 'The gain follows an entry coarsely.',
    }),
  },
  formats: ({ params }) => ({ gain: { timing: 'frames', hop: params.hop } }),
  lookAhead({ params: { shortestPassage, hop }, formats, live }) {
    const { sampleRate } = formats.audio;
    return (((live ? 0 : blocksIn(shortestPassage, hop, sampleRate)) + 2) * hop) / sampleRate;
  },
  stepwise({ params: { target, maxGain, shortestPassage, hop }, formats, live }, emit) {
    const { sampleRate } = formats.audio;
    const span = blocksIn(shortestPassage, hop, sampleRate);
    const [rise, fall] = [RISE, FALL].map((slope) => (slope * hop) / sampleRate);
    const passages = new PassageGain({ span, ahead: live ? 0 : span, rise, fall });
    const waiting: { samples: Float32Array; index: number }[] = [];
    const [allocate, kernels] = [createAllocator(hop), kernelsFor(hop)];
    let [wanted, length] = [0, 0];
    let gainBefore: number | undefined;

    /** A block goes out once the gains at both of its ends are known. */
    function advance(): void {
      const decibels = passages.push(wanted);
      if (decibels === undefined) return;
      const [from, to] = [gainBefore, (gainBefore = 10 ** (decibels / 20))];
      const block = from === undefined ? undefined : waiting.shift();
      if (!block || from === undefined) return;
      const { samples, index } = block;
      if (from !== 1 || to !== 1)
        for (let at = 0; at < samples.length; at++) samples[at] *= from + ((to - from) * at) / hop;
      emit.gain(from, index);
      emit.audio(samples, index * hop);
    }

    const framer = createFramer({ size: hop, hop, lead: 0 }, (block, index) => {
      const left = length - index * hop;
      const samples = left < hop ? new Float32Array(left) : allocate();
      samples.set(left < hop ? block.subarray(0, left) : block);
      const energy = kernels.energyOf(block);
      wanted = Math.max(0, Math.min(maxGain, target - 10 * Math.log10(energy / samples.length)));
      waiting.push({ samples, index });
      advance();
    });
    return {
      next({ audio: samples }, { index }) {
        length = index + samples.length;
        framer.push(samples, index);
      },
      end() {
        framer.flush();
        while (waiting.length > 0) advance();
      },
    };
  },
});
