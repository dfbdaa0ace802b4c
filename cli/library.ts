// The package's public surface in Node: that of the browser, and files.
export * from '../library/index.ts';
export { openAudio } from './audio-file.ts';
export { loadPatch } from './patch-file.ts';
