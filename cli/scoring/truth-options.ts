import { Option, type Command } from 'commander';
import { PITCH_UNITS, ROW_KINDS, type AnnotationOptions } from '../../formats/annotations/options.ts';

export function addTruthOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--pitch-unit <unit>', "a table's pitches, where the file leaves that open").choices(PITCH_UNITS),
    )
    .addOption(new Option('--rows <kind>', "a table's rows, where the file leaves that open").choices(ROW_KINDS))
    .option('--sustain-pedal', 'notes in MIDI files last until the sustain pedal is released');
}

/** Picks these options from among a command's others. */
export function truthOptionsOf({ pitchUnit, rows, sustainPedal }: AnnotationOptions): AnnotationOptions {
  return { pitchUnit, rows, sustainPedal };
}
