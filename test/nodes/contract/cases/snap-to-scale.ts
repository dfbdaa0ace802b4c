export default [{ params: { scale: 'major' } }];
