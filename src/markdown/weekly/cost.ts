import { dollars } from "../../model/brakes/money.js";
import { counted } from "../../rules/status/wording.js";
import type { ReviewFacts, Usage } from "../../rules/weekly/facts.js";
import type { Hold } from "../../rules/weekly/holds.js";
import type { Review } from "../../rules/weekly/review.js";
import { code, someOf, table } from "../text.js";
import { duration, SHORT_LIST, section } from "./words.js";

const PULLS_NAMED = 3;

export function costSection({ holds, facts }: Review): string {
  const rows = holds.slice(0, SHORT_LIST).map(holdRow);
  const sentences = [
    runsLine(facts.usage),
    reuseLine(facts.usage),
    operatorsLine(facts),
    agentsLine(facts),
  ];
  return section("Waiting and cost", [
    rows.length === 0 ? "" : table(["What held merges", "In all", "Pull requests"], rows),
    sentences.filter((each) => each !== "").join(" "),
  ]);
}

function holdRow({ code: reason, total_ms, pulls }: Hold): string[] {
  return [code(reason), duration(total_ms), someOf(pulls, PULLS_NAMED, (number) => `#${number}`)];
}

function runsLine({ runs, check_ms }: Usage): string {
  return runs === 0 ? "" : `${counted(runs, "run")} spent ${duration(check_ms)} in checks.`;
}

function reuseLine({ reused, reused_ms }: Usage): string {
  return reused === 0 ? "" : `Reuse saved ${counted(reused, "check")} (${duration(reused_ms)}).`;
}

function operatorsLine({ op_runs }: ReviewFacts): string {
  const counting = op_runs.filter(({ counts }) => counts).length;
  return op_runs.length === 0
    ? ""
    : `Of ${counted(op_runs.length, "operator run")}, ${counting} left evidence and a next pointer.`;
}

/** A run that reported no cost was not free. */
function agentsLine({ agent_spend: { runs, known_usd, unknown_runs } }: ReviewFacts): string {
  const all = counted(runs, "agent run");
  const known = dollars(known_usd);
  if (unknown_runs === runs) {
    return runs === 0 ? "" : `The cost of ${all} is unknown.`;
  }
  return unknown_runs === 0
    ? `${all} cost ${known}.`
    : `${all} cost at least ${known}: the cost of ${unknown_runs} is unknown.`;
}
