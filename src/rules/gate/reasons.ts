import type { Verdict } from "../../model/gate/facts.js";
import { REASON_CODES, REASONS, type Reason, type ReasonCode } from "../../model/gate/reasons.js";
import { compareText, groupBy } from "./order.js";

const MAX_PER_CODE = 20;

export function reason(
  code: ReasonCode,
  subject: string,
  message: string,
  nextStep: string = REASONS[code].next_step,
): Reason {
  return { code, subject, message, next_step: nextStep };
}

/** The most useful first, each once, and a long run of one code summed up. */
export function arrangeReasons(reasons: readonly Reason[]): Reason[] {
  const byCode = groupBy(reasons, ({ code }) => code);
  return REASON_CODES.flatMap((code) => {
    const distinct = (byCode.get(code) ?? [])
      .sort(compareReasons)
      .filter((each, index, all) => index === 0 || compareReasons(all[index - 1] ?? each, each));
    const rest = distinct.length - MAX_PER_CODE;
    if (rest <= 1) {
      return distinct;
    }
    const summary = reason(code, `${rest} more`, `The same goes for ${rest} more.`);
    return [...distinct.slice(0, MAX_PER_CODE), summary];
  });
}

export function verdictOf(reasons: readonly Reason[]): Verdict {
  if (reasons.some(({ code }) => REASONS[code].verdict === "REJECT")) {
    return "REJECT";
  }
  return reasons.length > 0 ? "DEGRADE" : "ACCEPT";
}

function compareReasons(a: Reason, b: Reason): number {
  return (
    compareText(a.subject, b.subject) ||
    compareText(a.message, b.message) ||
    compareText(a.next_step, b.next_step)
  );
}
