// pitchpatch run song.wav --nodes examples/drop-octaves.js -p examples/with-own-node.json
export default ({ defineNode, param, port, portTypes }) =>
  defineNode({
    type: 'drop-octaves',
    family: 'tracking',
    purpose: 'Removes a pitch that is much weaker than the one an octave below it.',
    inputs: { pitches: port(portTypes.pitches, 'With octave errors.') },
    outputs: { pitches: port(portTypes.pitches, 'With fewer of them.') },
    params: {
      ratio: param.number({
        description: 'The share of the lower pitch’s salience that the upper one must reach.',
        default: 0.7,
        min: 0,
        max: 10,
        tooLow: 'Second harmonics remain as notes.',
        tooHigh: 'Octaves that were really played are lost.',
      }),
    },
    perFrame({ params }) {
      // This part runs once. The function that it returns runs for each frame.
      const hides = (lower, upper) => upper.midi === lower.midi + 12 && upper.salience < params.ratio * lower.salience;
      return ({ pitches }) => ({
        pitches: pitches.filter((upper) => !pitches.some((lower) => hides(lower, upper))),
      });
    },
  });
