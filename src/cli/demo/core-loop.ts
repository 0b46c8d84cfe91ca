import { shortSha } from "../../rules/gate/words.js";
import type { Narrator } from "./narrator.js";
import type { Issue, Stage } from "./stage.js";

const BRANCH = "link-restore-steps";
const PAGE = "docs/rollback.md";
const BROKEN = "backup.md#restore";
const MENDED = "backups.md#restore";

const UNIT = `### Objective
The rollback runbook links to the steps for restoring a backup.

### Next pointer
Add the link at the end of ${PAGE}.

### May change
docs/**

### Acceptance
- [ ] Every link resolves (endpoint: opswiki-links)
`;

/** A unit of work goes from a label to a merge. Each claim is checked before it is said. */
export async function tellCoreLoop(stage: Stage, say: Narrator): Promise<void> {
  const unit = await openUnit(stage, say);
  const pull = await breakLink(stage, say, unit);
  await openPacket(stage, say, pull);
  const head = await mendLink(stage, say, pull);
  await approve(stage, say, pull, head);
  await merge(stage, say, pull, unit);
}

async function openUnit(stage: Stage, say: Narrator): Promise<Issue> {
  say.step("An issue is labelled unit:sprint, which makes it a unit of work");
  const fields = {
    title: "Link rollback to the restore steps",
    body: UNIT,
    labels: ["unit:sprint"],
  };
  const unit = await stage.open("author", "issues", fields);
  const [card = ""] = await stage.appComments(unit);
  say.confirm("It gets a card with its state and next move.", /active/i.test(card), card);
  say.quote(card);
  say.link(unit.html_url);
  return unit;
}

async function breakLink(stage: Stage, say: Narrator, unit: Issue): Promise<Issue> {
  say.step("The author opens a pull request, with a typo in the new link");
  const head = await stage.push(BRANCH, "Link to the restore steps", PAGE, (text) => {
    return `${text}\nIf data was damaged, [restore a backup](${BROKEN}).\n`;
  });
  const pull = await stage.open("author", "pulls", {
    title: "Link rollback to the restore steps",
    body: `Closes #${unit.number}`,
    head: BRANCH,
    base: "main",
  });
  const [comment = ""] = await stage.appComments(pull);
  const failed = /opswiki-links.*FAIL/.test(comment) && comment.includes(BROKEN);
  say.confirm(
    "The Action builds the site and checks its links. The evidence is FAIL.",
    failed,
    comment,
  );
  say.quote(comment);
  say.quote(comment, `error: broken link`);

  const conclusion = await stage.conclusionAt(head);
  const { merged, message } = await stage.merge("author", pull);
  const refused = conclusion === "failure" && !merged;
  say.confirm(
    "The required check fails, and the merge is refused.",
    refused,
    `${conclusion}: ${message}`,
  );
  say.quote(message, "proofgate");
  say.link(pull.html_url);
  return pull;
}

async function openPacket(stage: Stage, say: Narrator, pull: Issue): Promise<void> {
  say.step("The author comments /debug-packet");
  await stage.comment("author", pull, "/debug-packet");
  const [packet] = await stage.issues("labels=debug-packet");
  const body = packet?.body ?? "";
  const hasRepro = body.includes("node scripts/check-links.mjs") && body.includes(BROKEN);
  say.confirm("A debug packet opens, with the commit, the command and the log.", hasRepro, body);
  say.quote(body, "check-links.mjs");
  say.link(packet?.html_url ?? "");
}

async function mendLink(stage: Stage, say: Narrator, pull: Issue): Promise<string> {
  say.step("The author pushes a fix");
  const head = await stage.push(BRANCH, "Mend the link", PAGE, (text) =>
    text.replace(BROKEN, MENDED),
  );
  const [comment = ""] = await stage.appComments(pull);
  const passed = /opswiki-links.*PASS/.test(comment) && !comment.includes("FAIL");
  const waits = (await stage.conclusionAt(head)) === "action_required";
  say.confirm("The evidence is PASS. The check now waits for a person.", passed && waits, comment);
  say.quote(comment);
  return head;
}

async function approve(stage: Stage, say: Narrator, pull: Issue, head: string): Promise<void> {
  const command = `/approve ${shortSha(head)}`;
  say.step(`The author comments ${command}`);
  await stage.comment("author", pull, command);
  const reply = (await stage.appComments(pull)).at(-1) ?? "";
  const refused = reply.includes("refused") && (await stage.conclusionAt(head)) !== "success";
  say.confirm("It is refused.", refused, reply);
  say.quote(reply);

  say.step(`A reviewer comments ${command}`);
  await stage.comment("reviewer", pull, command);
  const [comment = ""] = await stage.appComments(pull);
  const passes = (await stage.conclusionAt(head)) === "success";
  say.confirm(
    "Evidence, scope and approval all hold for this change: the check passes.",
    passes,
    comment,
  );
  say.quote(comment);
}

async function merge(stage: Stage, say: Narrator, pull: Issue, unit: Issue): Promise<void> {
  say.step("The author merges");
  const { merged, message } = await stage.merge("author", pull);
  say.confirm("The merge goes through.", merged, message);
  const [card = ""] = await stage.appComments(unit);
  const isClosed = (await stage.reread(unit)).state === "closed";
  const isProven =
    /done/i.test(card) && !/unproven/i.test(card) && /opswiki-links.*PASS/.test(card);
  say.confirm("The unit is done, and its card links to the evidence.", isClosed && isProven, card);
  say.quote(card);
  say.link(unit.html_url);
}
