export { default } from './score-frames.ts';
