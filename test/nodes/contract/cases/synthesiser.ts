export default [{ params: { score: '0 0.2 A3 E4' } }];
