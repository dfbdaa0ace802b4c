#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { runProgram } from './program.ts';

// V8 would keep enlarging its young generation over a long file, by some 40 MB, though nothing in it lives long.
setFlagsFromString('--semi-space-growth-factor=1');

await runProgram(process.argv);
