export const OUTPUT_FORMATS = {
  mid: { ending: '.mid', mediaType: 'audio/midi', description: 'Standard MIDI file' },
  f0: { ending: '.f0.txt', mediaType: 'text/plain', description: 'MIREX multi-F0: seconds, then Hz, for every frame' },
  notes: { ending: '.notes.txt', mediaType: 'text/plain', description: 'MIREX notes: onset, offset, Hz' },
  csv: { ending: '.csv', mediaType: 'text/csv', description: 'Notes with named columns' },
  json: { ending: '.json', mediaType: 'application/json', description: 'Notes with named fields' },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;

export const FORMAT_NAMES = Object.keys(OUTPUT_FORMATS) as OutputFormat[];

export interface OutputOptions {
  /** Beats in a minute of a MIDI file. It changes the grid and not the seconds. The default is 120. */
  readonly tempo?: number;
  /** Seconds at which a bar starts. The file's beats then fall on those of the music, and the notes keep their seconds. */
  readonly firstBeat?: number;
  /** Gives each note of a MIDI file its own channel and its own pitch bends (MPE). */
  readonly bends?: boolean;
}

/** The format that a file's name asks for, in either case of letters. */
export function formatOfName(name: string): OutputFormat | undefined {
  const lower = name.toLowerCase().replace(/\.midi$/, '.mid');
  return FORMAT_NAMES.find((format) => lower.endsWith(OUTPUT_FORMATS[format].ending));
}
