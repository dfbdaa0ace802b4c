import node from '../../../../nodes/subtraction/subtract-partials.ts';
import { inNoteLoop } from '../note-loop.ts';

export default inNoteLoop(node);
