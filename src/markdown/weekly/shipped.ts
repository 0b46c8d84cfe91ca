import { shortSha } from "../../rules/gate/words.js";
import type { Landed, Override } from "../../rules/weekly/facts.js";
import type { Review } from "../../rules/weekly/review.js";
import { STATUS_MARKS } from "../status.js";
import { clip, link } from "../text.js";
import { list, name, numbered, section, sentence, title } from "./words.js";

const EVIDENCE_SHOWN = 3;
const EVERY_ONE = Number.POSITIVE_INFINITY;

export function bypasses({ facts }: Review): Landed[] {
  return facts.landed.filter(({ gate }) => gate === "not_passed" || gate === "pushed");
}

export function exceptionsSection(review: Review): string {
  return section("Exceptions", [
    list("Overrides", review.facts.overrides, overrideLine, EVERY_ONE),
    list("Went round the gate", bypasses(review), bypassLine, EVERY_ONE),
    list("Closed unproven", review.unproven, numbered),
  ]);
}

export function shippedSection({ facts, done }: Review): string {
  const merged = facts.landed.filter(({ gate }) => gate === "passed" || gate === "overridden");
  return section("Shipped", [
    list("Merged", merged.toReversed(), mergeLine),
    list("Units done", done, numbered),
  ]);
}

function overrideLine({ pull, login, reason, url }: Override): string {
  return `#${pull}, ${link("overridden", url)} by ${name(login)}: ${sentence(reason)}`;
}

function bypassLine(landed: Landed): string {
  const isPush = landed.gate === "pushed";
  const how = isPush ? "pushed with no pull request" : "merged without a pass";
  // Of a commit, only the author that it claims is known, and not who pushed it.
  const who =
    landed.actor === null ? "" : `, ${isPush ? "authored by" : "by"} ${name(landed.actor)}`;
  return `${subjectOf(landed)} · ${how}${who}`;
}

function mergeLine(landed: Landed): string {
  const proofs = landed.evidence.slice(0, EVIDENCE_SHOWN).map(({ endpoint_id, status, url }) => {
    return `${STATUS_MARKS[status]} ${link(clip(endpoint_id, 60), url ?? "")}`;
  });
  const rest = landed.evidence.length - proofs.length;
  const evidence = [...proofs, ...(rest > 0 ? [`${rest} more`] : [])].join(", ");
  const mark = landed.gate === "overridden" ? " · by an override" : "";
  return `${subjectOf(landed)} · ${evidence || "no endpoint ran"}${mark}`;
}

function subjectOf({ pull, commit, url, title: words }: Landed): string {
  return `${pull === null ? link(shortSha(commit), url) : `#${pull}`} ${title(words)}`;
}
