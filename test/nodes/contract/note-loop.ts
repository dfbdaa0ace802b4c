/** Inputs for a node in Robertson's loop over the notes: those of each frame's first iteration, but all its notes. */
export function inNoteLoop(node, sources = {}) {
  const addresses = {
    note: 'visit.notes',
    starts: 'each-note.playing',
    ends: 'visit.notes',
    power: 'first-power.power',
    rest: 'now.semitones',
    now: 'now.semitones',
    earlier: 'earlier.out',
    ...Object.fromEntries(['weights', 'medians', 'counts', 'ages'].map((name) => [name, `last-${name}.out`])),
    ...sources,
  };
  const inputs = ({ tracked }) =>
    Object.fromEntries(Object.keys(node.inputs).map((name) => [name, tracked[`tracker/${addresses[name]}`]]));
  return [{ inputs }];
}
