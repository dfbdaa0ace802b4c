import type { JSX } from 'preact';
import type { NodeDefinition } from '../../graph-runtime/declare/node.ts';
import type { AnyNode } from '../../graph-runtime/declare/node-set.ts';
import type { Port } from '../../graph-runtime/declare/port.ts';
import { typeNames } from '../../graph-runtime/plan/check-wires.ts';
import { colourOfType } from '../theme.ts';
import { Equation } from './equation.tsx';

export function PortDot({ port }: { port: Port }): JSX.Element {
  return <span class="dot" style={{ color: colourOfType(port.types.length === 1 ? port.types[0].name : undefined) }} />;
}

export function portTypeText(port: Port): string {
  return `${port.types.length > 4 ? 'any type' : typeNames(port)}${port.optional ? ', optional' : ''}`;
}

/** The paper and the equation. */
export function Citation({ declared }: { declared: AnyNode }): JSX.Element {
  const { equation, latex, paper } = declared as Partial<NodeDefinition>;
  return (
    <>
      {equation && <Equation text={equation} latex={latex} />}
      {paper && <p class="paper">{paper}</p>}
    </>
  );
}
