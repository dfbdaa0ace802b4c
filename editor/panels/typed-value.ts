import { type Param, type ParamValue, parseParamValue } from '../../graph-runtime/declare/param.ts';

/** Many keyboards type a decimal comma, but "1,000" could as well be a thousand, so that stays text and is refused. */
export function typedValue(spec: Param, text: string): ParamValue {
  return parseParamValue(spec, spec.kind === 'number' ? text.replace(/(?<=^0),|,(?!\d{3}$)/, '.') : text);
}
