// Compiled against the packed types by package.test.ts, and never run. Each marked line must be a type error.
import { buildPatch, builtInNodes as nodes, defineNode, port, portTypes } from 'pitchpatch';

buildPatch((add) => {
  const input = add('input', nodes['audio-in'], {});
  // @ts-expect-error audio is not frames
  add('a', nodes.window, { frames: input.audio });
  // @ts-expect-error a required input is missing
  add('b', nodes.frame, {});
  // @ts-expect-error there is no such parameter
  add('c', nodes.frame, { audio: input.audio }, { sise: 1024 });
  const frames = add('d', nodes.frame, { audio: input.audio });
  // @ts-expect-error there is no such choice
  add('e', nodes.window, frames, { shape: 'round' });
  add('f', nodes.window, { frames: add('g', nodes.rectify, { in: frames.frames }).out });
});

defineNode({
  type: 'wrong',
  family: 'test',
  purpose: 'Returns the wrong type.',
  inputs: { spectrum: port(portTypes.spectrum, '') },
  outputs: { peaks: port(portTypes.peaks, '') },
  params: {},
  // @ts-expect-error a spectrum is not a list of peaks
  perFrame: () => (inputs) => ({ peaks: inputs.spectrum }),
});
