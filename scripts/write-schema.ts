import { writeFileSync } from 'node:fs';
import { patchJsonSchema } from '../graph-runtime/document/schema.ts';

writeFileSync('dist/patch.schema.json', `${JSON.stringify(patchJsonSchema(), null, 2)}\n`);
