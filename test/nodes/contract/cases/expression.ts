export default [
  {
    inputs: ({ candidates, spectrum }) => ({ a: candidates, b: spectrum }),
    params: { formula: 'x * a * sqrt(b) / (y + hz / 2000)' },
  },
];
