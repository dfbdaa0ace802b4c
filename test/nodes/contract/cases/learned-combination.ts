import { weights } from '../../../../nodes/learned/models/transcribe-1.ts';
import { parseModel } from '../../../../nodes/learned/parse-model.ts';
import { streamOf } from '../../../support/harness.ts';
import { modelText } from '../../../support/models.ts';

// Another model for the same features, which is sure that nothing sounds.
const { features } = parseModel(weights);
const layers = [{ width: 8, taps: [[0, 0]], biasRows: 1 }];
const model = modelText({ version: 1, features, layers }, new Array(8 * (features.columns.length + 1)).fill(-9999));
const format = { columns: features.columns, rows: features.rows, firstMidi: 21, sampleRate: 16000, hop: 320 };
const striped = Float32Array.from({ length: features.rows * features.columns.length }, (_, at) =>
  at % 192 < 16 ? 1 : 0.3,
);

export default [
  {
    params: { model },
    inputs: ({ frames }) => ({
      features: streamOf(
        'vector',
        frames.packets.map(() => striped),
        format,
      ),
    }),
  },
];
