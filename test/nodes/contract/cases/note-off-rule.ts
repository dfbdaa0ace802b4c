import node from '../../../../nodes/subtraction/note-off-rule.ts';
import { inNoteLoop } from '../note-loop.ts';

export default inNoteLoop(node);
