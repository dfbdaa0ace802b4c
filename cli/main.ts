#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { runProgram } from './program.ts';

// Arrays of samples count against the old generation's limit, which is otherwise reached several times a second.
// On an hour of audio this takes 25 MB more, and 13 to 19 % less time.
setFlagsFromString('--heap-growing-percent=500');
// The time goes into kernels, so compiling long chains of calls as one costs more than it gains.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
// Code that runs only once for each chunk, or during the start, never earns back its compiling. V8's own budget is a third.
// Only the V8 of Node 20 has this flag, and later ones complain of it on standard error.
if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=200000');

await runProgram(process.argv);
