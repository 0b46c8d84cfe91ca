import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { impactOf } from "../../rules/gate/impact.js";
import { details } from "../text.js";
import { bullets } from "./inline.js";
import { changeClaims } from "./packet-change.js";
import { evidenceClaims } from "./packet-evidence.js";

const MAX_CLAIMS = 15;

const LEGEND =
  "Each claim ends with how it is known. _static_: read from the change. _command run_: a command ran on this code. " +
  "_runtime_: seen on a running system. _merged_: shown by an earlier merge. _not proven_: only said, or not checked.";

/** The reviewer's packet, folded. A section with nothing in it is left out. */
export function packetSection(facts: GateFacts, policy: Policy, decision: Decision): string {
  const change = changeClaims(facts, impactOf(facts, policy), decision);
  const evidence = evidenceClaims(facts, policy, decision);
  const sections = Object.entries({
    Objective: change.objective,
    "The diff by area": change.areas,
    "Blast radius": change.blastRadius,
    "Owners affected": change.owners,
    "Test, security and lint results": evidence.results,
    "Protected paths touched": change.protectedPaths,
    "Migration impact": change.migrations,
    "How it reverts": change.reversal,
    "Open assumptions": change.assumptions,
    "Commands run": evidence.commands,
    "Other checks still pending": evidence.pending,
    "Not proven": evidence.notProven,
  })
    .filter(([, claims]) => claims.length > 0)
    .map(([title, claims]) => {
      const lines = claims.map(({ markdown, rung }) => `${markdown} _(${rung})_`);
      return `**${title}**\n\n${bullets(lines, MAX_CLAIMS)}`;
    });
  return details(
    "For the reviewer: what this changes, what was proven, and what was not",
    [...sections, LEGEND].join("\n\n"),
  );
}
