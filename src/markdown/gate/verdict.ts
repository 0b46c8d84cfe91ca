import type { Decision } from "../../model/gate/decision.js";
import type { Reason } from "../../model/gate/reasons.js";
import { code, link } from "../text.js";
import { bullets, inline, value } from "./inline.js";

/** The verdict in plain words, for someone who has never seen one. */
export function verdictWords({ verdict, reasons, override, overridden }: Decision): string {
  if (verdict === "ACCEPT") {
    return override || overridden.length > 0
      ? "ACCEPT: passed by an override"
      : "ACCEPT: ready to merge";
  }
  if (verdict === "REJECT") {
    return "REJECT: this can't be merged as it is";
  }
  return reasons[0]?.code === "evidence_pending"
    ? "DEGRADE: the checks are running"
    : "DEGRADE: not ready to merge yet";
}

/** `whenAccepted` is Markdown: the next step when no reason gives one. */
export function headline(decision: Decision, whenAccepted: string): string {
  const [first] = decision.reasons;
  const step = first ? inline(first.next_step, namesIssues(first)) : whenAccepted;
  return `${iconOf(decision)} **${verdictWords(decision)}.** Next step: ${step}`;
}

/** `step` is Markdown. */
export function obstacleHeadline(step: string): string {
  return `🟡 **ACCEPT: but something else keeps it from merging.** Next step: ${step}`;
}

/** Each reason with its next step, unless the headline or a reason above has given that step. */
export function reasonList({ reasons }: Decision): string {
  const given = new Set(reasons.slice(0, 1).map(({ next_step }) => next_step));
  return bullets(
    reasons.map((reason) => {
      const step = given.has(reason.next_step) ? "" : ` ${reason.next_step}`;
      given.add(reason.next_step);
      return reasonLine(reason, step);
    }),
  );
}

export function overrideSection({ override, overridden }: Decision): string {
  if (override === null && overridden.length === 0) {
    return "";
  }
  const opening = override
    ? `${value(override.login)} used ${link("an override", override.url)} on this commit: ${value(override.text)}.`
    : "An override on a pull request in this group applies here too.";
  if (overridden.length === 0) {
    return `${opening} It would pass without it.`;
  }
  return `${opening} It lifts:\n\n${bullets(overridden.map((reason) => reasonLine(reason, "")))}`;
}

function reasonLine(reason: Reason, step: string): string {
  return `${code(reason.code)}: ${inline(reason.message + step, namesIssues(reason))}`;
}

/** Other reasons may repeat a check's output, in which a `#12` is only text. */
function namesIssues({ code: name, subject }: Reason): boolean {
  return /^#\d+$/.test(subject) || name.startsWith("scope_");
}

function iconOf({ verdict, reasons }: Decision): string {
  const waiting = reasons[0]?.code === "evidence_pending";
  return { ACCEPT: "✅", DEGRADE: waiting ? "⏳" : "🟡", REJECT: "❌" }[verdict];
}
