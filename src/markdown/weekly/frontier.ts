import type { Status } from "../../model/status.js";
import type { ReviewFacts } from "../../rules/weekly/facts.js";
import type { Review } from "../../rules/weekly/review.js";
import type { Shift } from "../../rules/weekly/shifts.js";
import { STATUS_MARKS } from "../status.js";
import { list, name, section, sentence } from "./words.js";

export function frontierSection({ shifts, facts }: Review): string {
  return section("Frontier", [list("Changed", shifts, shiftLine), chart(facts.trend)]);
}

function shiftLine({ project_id, from, to, failed_between, cause }: Shift): string {
  const between: Status[] = failed_between ? ["FAIL"] : [];
  const steps = [from ?? "new", ...between, to === null ? "off the frontier" : STATUS_MARKS[to]];
  const why =
    cause?.endpoint_id && cause.reason && to !== "PASS"
      ? ` · ${name(cause.endpoint_id)}: ${sentence(cause.reason)}`
      : "";
  return `${name(project_id)}: ${steps.join(" → ")}${why}`;
}

/** Only numbers and week names go in, so nobody's text reaches Mermaid. */
function chart(trend: ReviewFacts["trend"]): string {
  const weeks = trend.filter(({ statuses }) => statuses.length > 0);
  if (weeks.length === 0) {
    return "";
  }
  const all = weeks.map(({ statuses }) => statuses.length);
  const passing = weeks.map(({ statuses }) => statuses.filter((each) => each === "PASS").length);
  return [
    "```mermaid",
    '%%{init: {"xyChart": {"width": 600, "height": 220}}}%%',
    "xychart-beta",
    '  title "Projects that pass"',
    `  x-axis [${weeks.map(({ week }) => `"${week.slice(-3)}"`).join(", ")}]`,
    `  y-axis 0 --> ${Math.max(...all)}`,
    `  bar [${passing.join(", ")}]`,
    "```",
  ].join("\n");
}
