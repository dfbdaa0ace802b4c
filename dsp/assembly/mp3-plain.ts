// asc: --initialMemory 16
// The MP3 decoder once more, for engines without SIMD. It takes its arithmetic from mp3/plain.ts.
export { decodeFrame, reserve, reset } from './mp3';

if (ASC_FEATURE_SIMD) ERROR('This kernel must be compiled without SIMD.');
