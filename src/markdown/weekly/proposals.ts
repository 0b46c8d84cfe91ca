import type { Proposal } from "../../model/proposals/proposal.js";
import type { Box } from "../../model/weekly.js";
import { tierAdvice } from "../../rules/proposals/acceptance.js";
import type { Review } from "../../rules/weekly/review.js";
import { bullets, inline } from "../gate/inline.js";
import { clip, code, link } from "../text.js";
import { list, section } from "./words.js";

const MAX_TITLE = 140;
const MAX_REASONING = 300;
const MAX_REPORTED = 120;

/** The two answers to a proposal. */
export function proposalOffers(proposal: Proposal): Pick<Box, "action" | "label">[] {
  const { id, family, severity, reasoning, reported, evidence } = proposal;
  const url = evidence.findLast((item) => item.url !== null)?.url;
  const parts = [
    `**File a unit**${severity === "critical" ? " (🚨 critical)" : ""}: ${titleOf(proposal)}.`,
    family === "runtime_error" && reported && code(clip(reported.summary, MAX_REPORTED)),
    inline(clip(reasoning, MAX_REASONING), true),
    url && link("Evidence", url),
  ];
  const after = family === "scheduled" ? "It comes again when next due." : "It does not come back.";
  return [
    { action: { type: "accept_proposal", id }, label: parts.filter(Boolean).join(" ") },
    { action: { type: "reject_proposal", id }, label: `**Reject** the proposal. ${after}` },
  ];
}

export function titleOf({ title }: Pick<Proposal, "title">): string {
  return inline(clip(title, MAX_TITLE), true);
}

/** What the App did unasked, and what the answers so far suggest. The offers are among the boxes. */
export function proposalsSection({ facts: { proposals } }: Review): string {
  const advice = proposals.acceptance.flatMap((family) => tierAdvice(family) ?? []);
  return section("Proposals", [
    list("Filed at tier 2", proposals.filed, (each) => `#${each.unit?.number} ${titleOf(each)}`),
    bullets(advice.map((line) => inline(line))),
  ]);
}
