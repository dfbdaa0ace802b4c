export default [{ params: { startingWeights: '1 1' } }];
