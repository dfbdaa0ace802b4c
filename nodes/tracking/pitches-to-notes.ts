import { defineNode, optionalPort, param, port, timeOf } from '../../graph-runtime/declare/index.ts';
import { borrowing } from '../../graph-runtime/run/recycling.ts';
import type { NoteStart } from '../../music/notes.ts';
import { notes, pitches, spectrum } from '../ports.ts';
import { levelOfPitch, velocityOf, VELOCITY_WITHOUT_SPECTRUM } from './loudness.ts';
import { hasNote } from './runs.ts';

/** Five cents. */
const CONTOUR_STEP = 2 ** (5 / 1200);

interface OpenNote {
  readonly onset: number;
  readonly midi: number;
  readonly contour: { time: number; hz: number }[];
  frames: number;
  sumOfLogHz: number;
  sumOfSalience: number;
  peakLevel: number;
}

export default defineNode({
  type: 'pitches-to-notes',
  family: 'tracking',
  purpose: 'Makes a note of each unbroken run of a pitch.',
  details:
    'A note starts at the first frame that has its pitch and ends at the first that lacks it. ' +
    'Its frequency and confidence are means over the run, and its velocity comes from its loudest frame.',
  inputs: {
    pitches: port(pitches, 'The pitches of each frame.'),
    spectrum: optionalPort(
      spectrum,
      `Of the normalised audio, for velocities. Unwired, all are ${VELOCITY_WITHOUT_SPECTRUM}.`,
    ),
  },
  outputs: { notes: port(notes, 'The notes.') },
  params: {
    typicalSalience: param.number({
      description: 'The salience that counts as a confidence of 0.5.',
      default: 0.5,
      min: 1e-9,
      max: 1e6,
      logarithmic: true,
      scalesWith: 'pitches',
      typical: true,
      tooLow: 'Every note seems certain.',
      tooHigh: 'Every note seems doubtful.',
    }),
  },
  stepwise({ params, formats }, emit) {
    const open = new Map<number, OpenNote>();
    let lastIndex = 0;
    const describe = (note: OpenNote): NoteStart => {
      const salience = Math.max(0, note.sumOfSalience / note.frames);
      return {
        onset: note.onset,
        midi: note.midi,
        hz: Math.exp(note.sumOfLogHz / note.frames),
        velocity: formats.spectrum ? velocityOf(note.peakLevel) : VELOCITY_WITHOUT_SPECTRUM,
        confidence: salience / (salience + params.typicalSalience),
      };
    };
    const close = (note: OpenNote): void => {
      open.delete(note.midi);
      const offset = timeOf(lastIndex + 1, formats.pitches);
      emit.notes({ type: 'noteOff', ...describe(note), offset, contour: note.contour });
    };
    return borrowing({
      next(inputs, { index, time }) {
        for (const note of open.values()) if (!hasNote(inputs.pitches, note.midi)) close(note);
        lastIndex = index;
        for (const { midi, hz, salience } of inputs.pitches) {
          const note = open.get(midi) ?? {
            onset: time,
            midi,
            contour: [],
            frames: 0,
            sumOfLogHz: 0,
            sumOfSalience: 0,
            peakLevel: 0,
          };
          open.set(midi, note);
          note.frames++;
          note.sumOfLogHz += Math.log(hz);
          note.sumOfSalience += salience;
          if (inputs.spectrum && formats.spectrum) {
            note.peakLevel = Math.max(note.peakLevel, levelOfPitch(inputs.spectrum, formats.spectrum, hz));
          }
          const last = note.contour.at(-1);
          if (!last || Math.max(hz / last.hz, last.hz / hz) >= CONTOUR_STEP) note.contour.push({ time, hz });
          if (note.frames === 1) emit.notes({ type: 'noteOn', ...describe(note) });
        }
      },
      end: () => open.forEach(close),
    });
  },
});
