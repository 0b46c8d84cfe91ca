import { prose } from "../../rules/gate/words.js";
import {
  type Difference,
  describeDifference,
  type Simulation,
} from "../../rules/ledger/simulate.js";
import { inline } from "../gate/inline.js";
import { clip, table, text } from "../text.js";

const MOST_ROWS = 10;
const LONGEST_TITLE = 60;
const LONGEST_WHY = 400;

/** What a change to the configuration would have done. Empty when there is no past to try it on. */
export function simulationSection({ decisions, changed, undetermined }: Simulation): string {
  if (decisions === 0) {
    return "";
  }
  const tried = decisions === 1 ? "1 recent pull request" : `${decisions} recent pull requests`;
  const untold =
    undetermined.length > 0 ? ` For ${undetermined.length}, the recorded facts can't tell.` : "";
  const differences = [...changed, ...undetermined];
  const rows = differences.slice(0, MOST_ROWS).map(rowOf);
  return [
    "#### This configuration, tried on the past",
    `Of the last decisions on ${tried}, it would have changed **${changed.length || "none"}**.${untold}`,
    ...(rows.length > 0 ? [table(["Pull request", "Was", "Would be", "Why"], rows)] : []),
    ...(differences.length > MOST_ROWS ? ["`proofgate ledger simulate` lists them all."] : []),
  ].join("\n\n");
}

/** No link: it would leave a mention on each of those pull requests. */
function rowOf(difference: Difference): string[] {
  const { pull, title, before, after } = difference;
  return [
    text(`#${pull} ${clip(title, LONGEST_TITLE)}`),
    before.verdict,
    after.verdict ?? "unknown",
    inline(prose(describeDifference(difference), LONGEST_WHY)),
  ];
}
