// What a node's file needs from the runtime.
export { defineNode } from './node.ts';
export type { Emitters, Feed, Frame, FramePosition, NodeDefinition, PlanContext, RunContext } from './node.ts';
export { param } from './param.ts';
export { framesIn, optionalPort, port, timeOf } from './port.ts';
export type { Clock, DataOf, Format, FormatOf, Packet, PortType } from './port.ts';
