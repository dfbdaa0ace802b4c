import node from '../../../../nodes/subtraction/note-on-rule.ts';
import { inNoteLoop } from '../note-loop.ts';

export default inNoteLoop(node);
