import node from '../../../../nodes/subtraction/note-state.ts';
import { inNoteLoop } from '../note-loop.ts';

const neverEnding = ({ inputs }) => ({
  inputs: (stock) => {
    const { ends, ...others } = inputs(stock);
    return { ...others, ends: { ...ends, packets: ends.packets.map(({ index }) => ({ index, data: [] })) } };
  },
});

export default [...inNoteLoop(node), ...inNoteLoop(node).map(neverEnding)];
