import node from '../../../../nodes/subtraction/learn-medians.ts';
import { inNoteLoop } from '../note-loop.ts';

export default inNoteLoop(node);
