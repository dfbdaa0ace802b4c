import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { PatchError, quote } from '../errors.ts';
import { positionIn } from '../text.ts';

/** Parsed JSON that remembers where each value stood. */
export interface JsonSource {
  readonly value: unknown;
  /** `line 3, column 7`, for the value at a path or else for its nearest parent. */
  placeOf(path: readonly PropertyKey[]): string;
}

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON; names and text need straight double quotes',
  InvalidNumberFormat: 'this number is malformed',
  PropertyNameExpected: 'a name in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is text after the last closing bracket',
  UnexpectedEndOfString: 'a closing quote is missing',
  UnexpectedEndOfComment: 'a comment is not closed',
};

function place(text: string, offset: number): string {
  const { line, column } = positionIn(text, offset);
  return `line ${line}, column ${column}`;
}

function valueOf(node: Node, text: string): unknown {
  const children = node.children ?? [];
  if (node.type === 'array') return children.map((child) => valueOf(child, text));
  if (node.type !== 'object') return node.value;
  const entries = new Map<string, unknown>();
  for (const property of children) {
    const [key, value] = property.children as [Node, Node];
    const name = key.value as string;
    // JSON.parse would keep the last of two equal names, and so lose a node without a word.
    const fault = entries.has(name) ? 'stands twice' : name === '__proto__' ? 'is a reserved name' : undefined;
    if (fault) throw new PatchError(`At ${place(text, key.offset)}: ${quote(name)} ${fault}. Choose another name.`);
    entries.set(name, valueOf(value, text));
  }
  return Object.fromEntries(entries);
}

/** Reads JSON as people write it, with comments and trailing commas. */
export function parseJsonSource(text: string): JsonSource {
  try {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true });
    if (errors.length > 0 || !root) {
      const fault = SYNTAX_FAULTS[printParseErrorCode(errors[0].error)] ?? 'this character is not allowed here';
      throw new PatchError(`Syntax error at ${place(text, errors[0].offset)}: ${fault}.`);
    }
    const placeOf = (path: readonly PropertyKey[]): string => {
      const node = findNodeAtLocation(root, path as (string | number)[]);
      return node ? place(text, node.offset) : placeOf(path.slice(0, -1));
    };
    return { value: valueOf(root, text), placeOf };
  } catch (error) {
    // The parser recurses, so thousands of open brackets exhaust the stack.
    if (error instanceof RangeError)
      throw new PatchError('This file cannot be read: its brackets are nested too deeply.');
    throw error;
  }
}
