// The measures, as pure functions. The reference always comes before the estimate.
export type { AnnotatedFrame, AnnotatedNote, Annotation } from './annotation.ts';
export { addBreakdowns, breakDown, ERROR_KINDS, type Breakdown, type ErrorKind } from './breakdown.ts';
export { matchFrames, scoreFrames, type FrameMatch, type FrameScores } from './frames.ts';
export { UNMATCHED, type Matching } from './matching.ts';
export { fMeasure, METHOD, methodWith, share, type Tolerances } from './method.ts';
export { matchNotes, scoreNotes, type NoteScores } from './notes.ts';
export { framesToCompare, meanScores, score, type Scores } from './score.ts';
export { frameRoll, noteRoll, VERDICTS, type Bar, type Roll } from './roll.ts';
