// Checks one value of a parameter against the parameter's bounds, lengths and pattern.
import { quote } from "../../errors/hints.ts";
import { msg } from "../../errors/message.ts";
import { ValueError } from "../../errors/value-error.ts";
import { graphemes } from "../../format/text.ts";
import type { ParamKind } from "../api/param.ts";
import type { ParseContext } from "./parse-date.ts";
import { type ParameterValue, parseCanonicalValue } from "./parse-value.ts";

export interface ValueBounds {
  readonly min?: string;
  readonly max?: string;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
}

export function checkBounds(
  kind: ParamKind,
  { text, extent }: ParameterValue,
  bounds: ValueBounds,
  parseContext: ParseContext,
): void {
  const { minLength, maxLength, pattern } = bounds;
  const boundKind = kind === "dateRange" ? "date" : kind;
  const min = bounds.min === undefined ? undefined : parseCanonicalValue(boundKind, bounds.min, parseContext);
  const max = bounds.max === undefined ? undefined : parseCanonicalValue(boundKind, bounds.max, parseContext);
  const isNumeric = kind === "integer" || kind === "decimal";
  if (min?.extent && extent?.[0].lt(min.extent[0])) {
    const values = { bound: String(min.value) };
    throw new ValueError(
      isNumeric
        ? msg("value.below-minimum", "It cannot be less than {bound}.", values)
        : msg("value.too-early", "It cannot be before {bound}.", values),
    );
  }
  if (max?.extent && extent?.[1].gt(max.extent[1])) {
    const values = { bound: String(max.value) };
    throw new ValueError(
      isNumeric
        ? msg("value.above-maximum", "It cannot be more than {bound}.", values)
        : msg("value.too-late", "It cannot be after {bound}.", values),
    );
  }
  const length = graphemes(text).length;
  if (minLength !== undefined && length < minLength)
    throw new ValueError(msg("value.too-short", "It must have at least {count} characters.", { count: minLength }));
  if (maxLength !== undefined && length > maxLength)
    throw new ValueError(msg("value.too-long", "It cannot have more than {count} characters.", { count: maxLength }));
  if (pattern && !new RegExp(`^(?:${pattern.source})$`, pattern.flags.replace(/[gym]/g, "")).test(text)) {
    throw new ValueError(
      msg("value.wrong-pattern", "{value} does not have the form {form}.", {
        value: quote(text),
        form: pattern.source,
      }),
    );
  }
}
