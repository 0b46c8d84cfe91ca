import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import type { GroupFacts } from "../../model/gate/group-facts.js";
import { listOf, prose, quote, shortSha } from "../../rules/gate/words.js";
import { counted } from "../../rules/status/wording.js";

export type RuleName =
  "Content" | "Scope" | "Evidence" | "Work unit" | "Review" | "Approval" | "Members";

/** What one rule had before it, in sentences. */
export interface Seen {
  name: RuleName;
  facts: string[];
}

export function seenInPull(facts: GateFacts, policy: Policy, decision: Decision): Seen[] {
  return [
    { name: "Content", facts: contentFacts(facts) },
    { name: "Scope", facts: scopeFacts(facts, policy) },
    { name: "Evidence", facts: evidenceFacts(decision) },
    { name: "Work unit", facts: unitFacts(facts) },
    { name: "Review", facts: reviewFacts(facts) },
    { name: "Approval", facts: approvalFacts(decision) },
  ];
}

export function seenInGroup({ members, diff }: GroupFacts, decision: Decision): Seen[] {
  const verdicts = members.map(
    (member) => `#${member.number} is ${member.decision?.verdict ?? "not judged"}.`,
  );
  return [
    { name: "Members", facts: verdicts },
    { name: "Content", facts: [`${counted(diff.files.length, "file")} changed.`] },
    { name: "Evidence", facts: evidenceFacts(decision) },
  ];
}

function contentFacts({ diff, proposal }: GateFacts): string[] {
  const added = diff.files.reduce((sum, file) => sum + file.additions, 0);
  const removed = diff.files.reduce((sum, file) => sum + file.deletions, 0);
  return [
    `${counted(diff.files.length, "file")} changed, with ${counted(added, "line")} added and ${removed} removed.`,
    `${counted(diff.secrets.length, "credential")} found in the lines that were read.`,
    proposal ? "The configuration is edited." : "The configuration is left alone.",
  ];
}

function scopeFacts({ units }: GateFacts, { gate }: Policy): string[] {
  const locks = units.flatMap(({ unit: { number, scope } }) => [
    ...globFact(`#${number} must change`, scope.must),
    ...globFact(`#${number} may change`, scope.may),
    ...globFact(`#${number} forbids`, scope.forbidden),
  ]);
  const limits = [...globFact("The policy forbids", gate.forbidden), ...locks];
  return limits.length > 0 ? limits : ["No unit locks the scope, and no path is forbidden."];
}

function globFact(opening: string, globs: readonly string[]): string[] {
  return globs.length === 0 ? [] : [`${opening} ${listOf(globs.map(quote))}.`];
}

function evidenceFacts({ endpoints }: Decision): string[] {
  if (endpoints.length === 0) {
    return ["The change affects no endpoint."];
  }
  const passed = endpoints.filter(({ state }) => state === "passed").length;
  return [`${passed} of ${counted(endpoints.length, "affected endpoint")} passed.`];
}

function unitFacts({ units, packets, stacked_on }: GateFacts): string[] {
  const linked = units.map(({ unit, closes }) => {
    const items = counted(unit.acceptance.length, "acceptance item");
    return `It ${closes ? "closes" : "works on"} #${unit.number}, ${quote(unit.title)}, which has ${items}.`;
  });
  return [
    ...(linked.length > 0 ? linked : ["No unit is linked."]),
    ...(packets.length > 0 ? [`It has ${counted(packets.length, "debug packet")}.`] : []),
    ...stacked_on.map(({ number }) => `It is stacked on #${number}.`),
  ];
}

function reviewFacts({ pull, holds, rejections, changes_requested_by }: GateFacts): string[] {
  const objections = [
    ...holds.map(({ person }) => `${quote(person.login)} has it on hold.`),
    ...rejections.map(({ person, text }) => `${quote(person.login)} rejected it: ${prose(text)}`),
    ...changes_requested_by.map(({ login }) => `${quote(login)} requests changes.`),
  ];
  return [
    `It is ${pull.draft ? "a draft" : "ready for review"}, with ${counted(pull.unresolved_threads, "open conversation")}.`,
    ...(objections.length > 0
      ? objections
      : ["There is no hold, rejection or request for changes."]),
  ];
}

function approvalFacts({ lane, approvals_needed, approvals }: Decision): string[] {
  const given = approvals.map(({ login, head, state, why }) => {
    const standing = state === "counts" ? "It counts." : `It is ${state}. ${why ?? ""}`;
    return `${quote(login)} approved ${quote(shortSha(head))}. ${standing}`.trim();
  });
  return [
    `The lane is ${quote(lane)}, which needs ${counted(approvals_needed, "approval")}.`,
    ...(given.length > 0 ? given : ["Nobody has approved."]),
  ];
}
