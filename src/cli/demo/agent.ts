import { appendFile, cp, mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Attempt } from "../../model/agent/attempt.js";
import { shortSha } from "../../rules/gate/words.js";
import { type Narrator, Surprise } from "./narrator.js";
import type { Issue, Stage } from "./stage.js";

const SCRIPT = fileURLToPath(
  new URL("../../../examples/scripted-agent/agent.mjs", import.meta.url),
);

const AGENTS = `
agents:
  commands:
    script: node scripts/agent.mjs
`;

const UNIT = `### Objective
The incident runbook links to the steps for restoring a backup.

### Next pointer
Add the link at the end of docs/incidents.md.

### May change
docs/**

### Acceptance
- [ ] Every link resolves (endpoint: opswiki-links)
`;

/** A temporary copy of the example, with the script as its only agent. */
export async function withScriptedAgent(example: string): Promise<string> {
  // The repository is named after its folder.
  const folder = join(await mkdtemp(join(tmpdir(), "example-")), basename(example));
  await cp(example, folder, { recursive: true });
  await cp(SCRIPT, join(folder, "scripts/agent.mjs"));
  await appendFile(join(folder, ".github/proofgate.yml"), AGENTS);
  return folder;
}

/** An agent takes a unit from its plan to a merge. Each claim is checked before it is said. */
export async function tellAgentLoop(stage: Stage, say: Narrator): Promise<void> {
  const unit = await openUnit(stage, say);
  const pull = await approvePlan(stage, say, unit);
  const attempts = await stage.attempts(unit);
  const head = attempts.at(-1)?.commit?.sha ?? "";
  await showFailure(stage, say, attempts);
  await showMending(stage, say, pull, head);
  await approveAndMerge(stage, say, { unit, pull }, head);
}

async function openUnit(stage: Stage, say: Narrator): Promise<Issue> {
  say.step("The author writes a unit with a scope, and labels it agent");
  const unit = await stage.open("author", "issues", {
    title: "Link incidents to the restore steps",
    body: UNIT,
    labels: ["unit:case", "agent"],
  });
  const [card = ""] = await stage.appComments(unit);
  const words = "waits for the plan to be approved";
  const waits = card.includes(words) && (await stage.pulls()).length === 0;
  say.confirm("Nothing starts until a person approves the plan.", waits, card);
  say.quote(card, words);
  say.link(unit.html_url);
  return unit;
}

async function approvePlan(stage: Stage, say: Narrator, unit: Issue): Promise<Issue> {
  say.step("A reviewer comments /approve on the unit, and the agent sets to work");
  await stage.comment("reviewer", unit, "/approve");
  const [pull] = await stage.pulls();
  const [card = ""] = await stage.appComments(unit);
  if (pull === undefined) {
    throw new Surprise(`no pull request was opened. The unit's card says:\n${card}`);
  }
  say.confirm(
    "The agent can't push. The App verifies its change, commits it and opens a pull request.",
    pull.user.type === "Bot" && pull.body?.includes(`#${unit.number}`) === true,
    `${pull.body}`,
  );
  say.link(pull.html_url);
  return pull;
}

async function showFailure(
  stage: Stage,
  say: Narrator,
  attempts: readonly Attempt[],
): Promise<void> {
  say.step("Attempt 1 guessed a page's name, and claimed that every link resolves");
  const [first, second] = attempts;
  const claims = first?.result?.tests_run.join() ?? "";
  const conclusion = await stage.conclusionAt(first?.commit?.sha ?? "");
  say.confirm(
    "Its word is not evidence: the Action checks the links, and the required check fails.",
    claims === "every link resolves" && conclusion === "failure",
    `It claimed "${claims}", and the check's conclusion is ${conclusion}.`,
  );
  const feedback = second?.feedback[0];
  say.confirm(
    "The failure starts a second attempt, with nobody's help.",
    attempts.length === 2 && feedback?.kind === "evidence",
    JSON.stringify(attempts),
  );
  say.quote(feedback?.summary ?? "");
}

async function showMending(stage: Stage, say: Narrator, pull: Issue, head: string): Promise<void> {
  say.step("Attempt 2 found the log's telling line in its brief");
  const body = (await stage.reread(pull)).body ?? "";
  const words = "My brief says";
  say.confirm("It mended the link that the log names.", body.includes(words), body);
  say.quote(body.replace(/^> /gm, ""), words);

  const [comment = ""] = await stage.appComments(pull);
  const passed = /opswiki-links.*PASS/.test(comment) && !comment.includes("FAIL");
  const waits = (await stage.conclusionAt(head)) === "action_required";
  const { merged } = await stage.merge("author", pull);
  say.confirm(
    "The evidence is PASS, and the merge is still refused: the check waits for a person.",
    passed && waits && !merged,
    comment,
  );
  say.quote(comment);
}

async function approveAndMerge(
  stage: Stage,
  say: Narrator,
  { unit, pull }: { unit: Issue; pull: Issue },
  head: string,
): Promise<void> {
  const command = `/approve ${shortSha(head)}`;
  say.step(`A reviewer reads the change, and comments ${command}`);
  await stage.comment("reviewer", pull, command);
  const [comment = ""] = await stage.appComments(pull);
  const passes = (await stage.conclusionAt(head)) === "success";
  say.confirm("Evidence, scope and approval all hold: the check passes.", passes, comment);
  say.quote(comment);

  say.step("The reviewer merges");
  const { merged, message } = await stage.merge("reviewer", pull);
  say.confirm("The merge goes through.", merged, message);
  const [card = ""] = await stage.appComments(unit);
  const words = `was merged in #${pull.number}`;
  const isDone = (await stage.reread(unit)).state === "closed" && card.includes(words);
  const isProven = /opswiki-links.*PASS/.test(card) && !/unproven/i.test(card);
  const listsBoth = card.match(/\*\*committed\*\*/g)?.length === 2;
  say.confirm(
    "The unit is done. Its card has the evidence and both attempts.",
    isDone && isProven && listsBoth,
    card,
  );
  say.quote(card, words);
  say.link(unit.html_url);
}
