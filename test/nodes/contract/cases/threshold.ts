export default [{ params: { relativeThreshold: 0.8 } }];
