export default [
  { params: { window: '1 1 1' }, inputs: ({ searched }) => ({ patterns: searched['search/share.patterns'] }) },
];
