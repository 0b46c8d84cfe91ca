import { type IssueReading, readIssue } from "../../github/read/issue.js";
import { addLabel, removeLabel } from "../../github/write/issues.js";
import { noLongerUnitCard } from "../../markdown/notices.js";
import { packetCard } from "../../markdown/packet/card.js";
import { readPacket } from "../../markdown/packet/read.js";
import { noLongerRecordCard } from "../../markdown/records/notices.js";
import type { LabelAction } from "../../model/field.js";
import type { Packet } from "../../model/packet.js";
import { subjectIn } from "../../model/subject.js";
import type { IssueThread } from "../../model/thread.js";
import { unitTypesOf } from "../../model/unit.js";
import { needsInfoActions } from "../../rules/fields/check.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import { decidePacket } from "../../rules/packet/decide.js";
import { seenUpdate } from "../../rules/seen-update.js";
import { postsIn, type StoredPost } from "../../store/gate/commands.js";
import { forgetDecision } from "../../store/gate/decisions.js";
import { packetsNumbered, updatePacket } from "../../store/gate/packets.js";
import { updateThread } from "../../store/gate/threads.js";
import { wakeAt } from "../../store/queue/timers.js";
import { dismissAgent } from "../agent/tend.js";
import { answerCommands } from "../commands/answer.js";
import { type Conversation, handleCommands } from "../commands/handle.js";
import { dismissUnit } from "../frontier/units.js";
import { unlessRefused } from "../gate/cosmetic.js";
import { recordDecision } from "../ledger.js";
import { keepLinks, referredNumbers } from "../links.js";
import { ensureOwnComment, findOwnComment } from "../own-comment.js";
import { configInForce } from "../policy/config.js";
import { asRecordConversation, dismissRecord, recordSideOf, withRecord } from "../records/issue.js";
import { isAboutPerson } from "../records/withheld.js";
import { followStanding, type Scope, threadIn } from "../scope.js";
import { issueHandlers } from "./commands.js";
import type { Card, IssueContext } from "./context.js";
import { unitOf } from "./read-unit.js";
import { judgeUnit } from "./unit.js";

/** Brings one issue's card up to date, whether it is a unit, a debug packet, a record or none now. */
export async function reconcileIssue(scope: Scope, number: number): Promise<void> {
  const thread = threadIn(scope, number);
  const arrived = await postsIn(scope.db, thread);
  const readAt = scope.now();
  const reading = await readIssue(scope.api, number, await referredNumbers(scope, number));
  await followStanding(scope, reading.standing);
  const { issue, standing } = reading;
  if (issue === null) {
    await keepLinks(scope, { kind: "issue", number }, []);
    await dismissUnit(scope, number);
    await dismissAgent(scope, number);
    await dismissRecord(scope, number);
    await updateThread(scope.db, thread, { open_unit: false });
    return;
  }
  if (!standing.archived) {
    await reconcile(scope, { ...reading, issue }, arrived);
    const isUnit = unitTypesOf(issue.labels).length > 0 && !(await isAboutPerson(scope, issue));
    const open_unit = issue.state === "open" && isUnit;
    await updateThread(scope.db, thread, {
      updated_at: seenUpdate(issue.updated_at, readAt),
      open_unit,
    });
  }
}

async function reconcile(
  scope: Scope,
  { issue, standing, references }: IssueReading & { issue: IssueThread },
  arrived: readonly StoredPost[],
): Promise<void> {
  const { default_branch } = standing;
  const { config } = await configInForce(scope, default_branch);
  const context: IssueContext = { issue, references, config, default_branch };
  const conversation: Conversation = {
    where: "issue",
    number: issue.number,
    author: issue.author,
    posts: issue.comments,
    arrived,
    secrets: (config ?? defaultPolicy()).secrets,
    handlers: issueHandlers(scope, context),
    otherwise: "This issue is not a unit: give it a label such as `unit:case` first.",
  };
  const side = await recordSideOf(scope, context);
  const history = await handleCommands(
    scope,
    await asRecordConversation(scope, side, conversation),
  );

  const unit = side.about_person ? null : unitOf(issue, config, history);
  if (unit === null) {
    await dismissUnit(scope, issue.number);
    await dismissAgent(scope, issue.number);
  }
  const packet = unit || side.about_person ? null : readPacket(issue);
  let card = unit && (await judgeUnit(scope, context, unit, history));
  card ??= packet && (await judgePacket(scope, issue, packet));
  card = await withRecord(scope, side, history, card);
  card ??= await retire(scope, issue, side.stored ? noLongerRecordCard() : noLongerUnitCard());
  if (card !== null) {
    await applyLabels(scope, issue.number, card.actions);
    await unlessRefused(scope, ensureOwnComment(scope, issue, card.markdown));
  }
  await wakeAt(scope.db, subjectIn(scope.repository, "issue", issue.number), card?.wake_at ?? null);
  await answerCommands(scope, issue, history);
}

async function judgePacket(scope: Scope, issue: IssueThread, packet: Packet): Promise<Card> {
  const facts = { packet, labels: issue.labels };
  const decision = decidePacket(facts);
  await recordDecision(scope, {
    kind: "packet_decision",
    subject: `issue:${issue.number}`,
    commit: null,
    input: facts,
    policy: null,
    decision,
    reason_codes: [],
    essence: [decision.verdict, decision.missing_fields, packet.open],
  });
  for (const stored of await packetsNumbered(scope.db, scope.repository.id, [issue.number])) {
    await updatePacket(scope.db, stored.token, { open: packet.open });
  }
  return { markdown: packetCard(packet), actions: decision.actions, wake_at: null };
}

/** An issue that lost its label must not keep a card that no longer follows it. */
async function retire(scope: Scope, issue: IssueThread, markdown: string): Promise<Card | null> {
  const card = await findOwnComment(scope, issue);
  if (card === undefined) {
    return null;
  }
  await keepLinks(scope, { kind: "issue", number: issue.number }, []);
  await forgetDecision(scope.db, scope.repository.id, `issue:${issue.number}`);
  const actions = card.body.startsWith(markdown) ? [] : needsInfoActions(issue.labels, false);
  return { markdown, actions, wake_at: null };
}

async function applyLabels(scope: Scope, number: number, actions: LabelAction[]): Promise<void> {
  for (const { type, label } of actions) {
    await (type === "add_label" ? addLabel : removeLabel)(scope.api, number, label);
  }
}
