#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { runProgram } from './program.ts';

// Together these save about a tenth of a run.
// The young generation goes to its full size at once: frames that wait for a join would outlive a small one, and one
// that grows in steps makes a long file take more memory than a short one.
setFlagsFromString('--semi-space-growth-factor=16');
// Arrays of samples count against the old generation's limit, which is otherwise reached several times a second.
setFlagsFromString('--heap-growing-percent=500');
// The time goes into kernels, so compiling long chains of calls as one costs more than it gains.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');

await runProgram(process.argv);
