const truthOf = (data: object) => ({
  format: { type: 'truth', timing: 'value', sampleRate: 1, hop: 1 },
  packets: [{ index: 0, data }],
});

export default [
  { notes: [{ onset: 0, offset: 0.5, hz: 110 }] },
  { frames: [{ time: 0.2, pitches: [{ hz: 110 }] }] },
  {},
].map((truth) => ({ bindings: { truth }, inputs: () => ({ truth: truthOf(truth) }) }));
