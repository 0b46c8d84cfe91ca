import type { SecretsPolicy } from "../../../model/config/gate.js";
import { findSecrets, hideSpans, type Span, secretSpans } from "../../../model/secrets.js";
import { isRecord } from "./call.js";

/** A name, a call or a placeholder, as after `password=` in source code. */
const CODE = /^[A-Za-z_.]+[,;)]*$|^[$<{%]|[([]/;
const ENVIRONMENT_KEY = /[A-Z]=["']?$/;

/** A tool's output in the same shape, with its credentials hidden. Null when it holds none. */
export function redactOutput(
  output: unknown,
  policy: SecretsPolicy,
  values: readonly string[],
): unknown {
  let changed = false;
  const visit = (value: unknown): unknown => {
    if (typeof value === "string") {
      const spans = secretSpans(value, policy, values).filter(
        (span) => !isSourceCode(value, span, policy, values),
      );
      changed ||= spans.length > 0;
      return hideSpans(value, spans);
    }
    if (isRecord(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)]));
    }
    return Array.isArray(value) ? value.map(visit) : value;
  };
  const redacted = visit(output);
  return changed ? redacted : null;
}

/** An agent writes back what it has read, so code that only looks like a secret must stay whole. */
function isSourceCode(
  text: string,
  { start, end }: Span,
  policy: SecretsPolicy,
  values: readonly string[],
): boolean {
  const found = text.slice(start, end);
  const before = text.slice(Math.max(0, start - 3), start);
  const isSetting =
    /^[A-Za-z]+$/.test(found) && (ENVIRONMENT_KEY.test(before) || /[":]$/.test(before));
  return (
    CODE.test(found) &&
    !isSetting &&
    !values.includes(found) &&
    findSecrets(found, policy).length === 0
  );
}
