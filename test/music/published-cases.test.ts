import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readAnnotation } from '../../formats/annotations/index.ts';
import { score } from '../../music/measures/index.ts';
import { needSharedData, sharedData } from '../support/needs.ts';

describe.for([
  ['multipitch', 'frames'],
  ['transcription', 'notes'],
] as const)("mir_eval's %s cases", ([folder, kind]) => {
  test.for(Array.from({ length: 10 }, (_, index) => `0${index}`))('case %s', (number, context) => {
    needSharedData(context);
    const bytes = (name: string) => readFileSync(sharedData('scoring', folder, name));
    const [reference, estimate] = [`ref${number}.txt`, `est${number}.txt`].map((name) =>
      readAnnotation(bytes(name), name),
    );
    const scores: Record<string, number> = score(reference, estimate)[kind]!;
    const published = Object.entries<number>(JSON.parse(bytes(`output${number}.json`).toString()));
    expect(published).toHaveLength(14);
    for (const [name, value] of published) expect(scores[name], name).toBeCloseTo(value, 10);
  });
});
