import { Option, type Command } from 'commander';
import { PITCH_UNITS, ROW_KINDS, type AnnotationOptions } from '../../formats/annotations/options.ts';

export function addTruthOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--pitch-unit <unit>', "a table's pitches, unless its header or name says").choices(PITCH_UNITS),
    )
    .addOption(new Option('--rows <kind>', "a table's rows, unless its header or name says").choices(ROW_KINDS))
    .option('--annotator <name>', 'whose notes to take from a JAMS file, by name or number (default: the first)')
    .option('--sustain-pedal', 'notes in MIDI files last until the sustain pedal is released');
}

/** Picks these options from among a command's others. */
export function truthOptionsOf({ pitchUnit, rows, sustainPedal, annotator }: AnnotationOptions): AnnotationOptions {
  return { pitchUnit, rows, sustainPedal, annotator };
}
