// What it takes to write a node. The package exports it, and a node module's function receives it.
export { defineNode } from '../graph-runtime/declare/node.ts';
export { param } from '../graph-runtime/declare/param.ts';
export { optionalPort, port } from '../graph-runtime/declare/port.ts';
export { createFft } from '../dsp/fft.ts';
export { hzToMidi, midiToHz, noteName } from '../music/pitch-scale.ts';
export * as portTypes from '../nodes/ports.ts';
