import { writeFileSync } from 'node:fs';
import { referencePages } from './node-reference.ts';

for (const [path, text] of referencePages()) writeFileSync(path, text);
