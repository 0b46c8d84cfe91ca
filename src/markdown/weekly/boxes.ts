import { sha256 } from "../../model/digest.js";
import type { Box, Refusal, Sheet } from "../../model/weekly.js";
import { groupBy } from "../../rules/gate/order.js";
import { proposalIn } from "../../rules/weekly/carry-over.js";
import { code } from "../text.js";

const TASK = /^( {2})?- \[([ xX])\] /;
const MARKER = /<!-- proofgate:box ([0-9a-f]{12})\.(\d{1,6}) -->/;

/** The box that rejects a proposal goes under the one that accepts it. */
export function boxList(boxes: readonly Box[]): string {
  const questions = groupBy(boxes, (box) => proposalIn(box) ?? box.id);
  return [...questions.values()]
    .flatMap((answers) => answers.map(boxLines).map(indentAfterFirst))
    .join("\n");
}

/** A box, and under it what came of its last tick. */
function boxLines(box: Box): string {
  const isTicked = box.state === "accepted" || box.state === "done";
  const carried = box.first_week === box.week ? "" : ` _(open since ${box.first_week})_`;
  const marker = `<!-- proofgate:box ${box.id}.${box.refusals.length} -->`;
  const line = `- [${isTicked ? "x" : " "}] ${box.label}${carried} ${marker}`;
  const answer = answerOf(box);
  return answer === null ? line : `${line}\n  - ${answer}`;
}

/** A browser saves CRLF, and GitHub may trim a body's end: neither is a change of the text. */
export function readSheet(body: string): Sheet {
  const source = body.trim().split(/\r\n?|\n/);
  const lines = source.map((line) => line.trimEnd());
  const blank = lines.map((line) => line.replace(TASK, "$1- [ ] "));
  return { digest: sha256(blank.join("\n")), lines: lines.flatMap(boxIn) };
}

function indentAfterFirst(lines: string, index: number): string {
  return index === 0 ? lines : lines.replace(/^/gm, "  ");
}

function boxIn(line: string): Sheet["lines"] {
  const [, id, showing] = MARKER.exec(line) ?? [];
  const [, , mark = " "] = TASK.exec(line) ?? [];
  if (id === undefined) {
    return [];
  }
  return [{ id, showing: Number(showing), ticked: mark !== " ", text: line.replace(TASK, "") }];
}

function answerOf({ ticked, outcome, refusals }: Box): string | null {
  if (ticked !== null) {
    const by = `Ticked by ${code(ticked.person.login)}.`;
    return outcome === null ? `⏳ Under way. ${by}` : `✅ ${outcome} ${by}`;
  }
  const refusal = refusals.at(-1);
  return refusal === undefined ? null : `⚠️ Not carried out: ${causeOf(refusal)}`;
}

function causeOf({ cause, person, detail }: Refusal): string {
  const who = code(person?.login ?? "someone");
  switch (cause) {
    case "no_access":
      return `${who} ticked it, and it takes a person with write access.`;
    case "text_edited":
      return `the text had been edited when ${who} ticked it. It is restored: read it, and tick again.`;
    case "ticker_unknown":
      return "GitHub does not say who ticked it. Tick it again.";
    case "failed":
      return `${detail} Ticked by ${who}.`;
  }
}
