import node from '../../../../nodes/subtraction/learn-weights.ts';
import { inNoteLoop } from '../note-loop.ts';

export default inNoteLoop(node);
