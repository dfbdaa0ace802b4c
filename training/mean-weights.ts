// The mean of successive rounds' weights is steadier than the last of them (Izmailov and others, 2018).

/** Takes and gives weights as text, in the format that nodes/learned/parse-model.ts reads. */
export function meanWeights(texts: readonly string[]): string {
  const models = texts.map((text) => Buffer.from(text, 'base64'));
  const mean = Buffer.from(models[0]);
  const headerEnd = 4 + mean.readUInt32LE(0);
  if (!models.every((model) => model.subarray(0, headerEnd).equals(mean.subarray(0, headerEnd))))
    throw new Error('Only models with the same features and layers have a mean.');
  for (let at = headerEnd; at < mean.length; at += 2)
    mean.writeInt16LE(Math.round(models.reduce((sum, model) => sum + model.readInt16LE(at), 0) / models.length), at);
  return mean.toString('base64');
}
