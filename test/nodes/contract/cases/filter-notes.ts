export default [{ params: { longest: 0.3 } }];
