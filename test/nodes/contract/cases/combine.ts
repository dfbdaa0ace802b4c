export default [{ inputs: ({ semitones, pitches }) => ({ a: semitones, b: pitches }), params: { rule: 'vote' } }];
