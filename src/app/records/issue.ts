import { notARecordNotice, unknownKindCard } from "../../markdown/records/notices.js";
import { readRecord } from "../../markdown/records/read.js";
import { withoutRemarks } from "../../markdown/records/remarks.js";
import type { CommandRecord } from "../../model/command-record.js";
import { labelledKinds } from "../../model/records/labels.js";
import type { JudgedRecord } from "../../model/records/record.js";
import { needsInfoActions } from "../../rules/fields/check.js";
import { postsIn, rewritePost } from "../../store/gate/commands.js";
import { forgetDecision } from "../../store/gate/decisions.js";
import { findRecord, type StoredRecord, updateRecord } from "../../store/records/records.js";
import type { Conversation } from "../commands/handle.js";
import { getsCard } from "../intake/relevance.js";
import type { Card, IssueContext } from "../issue/context.js";
import { keepLinks } from "../links.js";
import { acceptLandedNotes } from "../notes/accept.js";
import { withholdPacketNotes } from "../notes/retire.js";
import { type Scope, threadIn } from "../scope.js";
import { rewriteWeeklyNaming } from "../weekly/open-now.js";
import { recordHandlers } from "./commands.js";
import type { RecordContext } from "./context.js";
import { judgeRecord } from "./judge.js";
import { recordPolicyDigest } from "./wake.js";
import { isAboutPerson } from "./withheld.js";

/** What an issue's job knows of its `record:` labels. */
export interface RecordSide extends Pick<IssueContext, "issue" | "config"> {
  /** Null too where its label has only been noted, and has never meant anything. */
  stored: StoredRecord | null;
  about_person: boolean;
  /** Null unless it is to be judged as a record. */
  context: RecordContext | null;
}

export async function recordSideOf(
  scope: Scope,
  { issue, config }: IssueContext,
): Promise<RecordSide> {
  const noted = await findRecord(scope.db, threadIn(scope, issue.number));
  const stored = config?.records || noted?.private !== null ? noted : null;
  const side = { issue, config, stored, about_person: await isAboutPerson(scope, issue) };
  // A unit or a packet stays one, unless it is about people.
  const isTaken = getsCard(issue.labels) && !side.about_person;
  if (config === null || isTaken) {
    return { ...side, context: null };
  }
  const record = readRecord(issue, config);
  return { ...side, context: record && { issue, config, record, stored } };
}

/** Adds a record's commands. On one about people no other works, and no remark is kept. */
export async function asRecordConversation(
  scope: Scope,
  { issue, context, about_person }: RecordSide,
  conversation: Conversation,
): Promise<Conversation> {
  const own = context === null ? {} : recordHandlers(scope, context);
  if (!about_person) {
    return { ...conversation, handlers: { ...conversation.handlers, ...own } };
  }
  // Intake has done the same, unless the label came after the comment.
  const thread = threadIn(scope, issue.number);
  for (const { post, handled } of await postsIn(scope.db, thread)) {
    if (!handled) {
      await rewritePost(scope.db, thread, { ...post, body: withoutRemarks(post.body) });
    }
  }
  const { proofgate } = conversation.handlers;
  return {
    ...conversation,
    posts: conversation.posts.map((post) => ({ ...post, body: withoutRemarks(post.body) })),
    handlers: { ...own, ...(proofgate && { proofgate }) },
    otherwise:
      "This issue is labelled as a record about a person, whose words are never stored. Comment it on another issue.",
  };
}

/** The issue's card, given the one that it has as a unit or a packet. Null when it gets none. */
export async function withRecord(
  scope: Scope,
  side: RecordSide,
  history: readonly CommandRecord[],
  other: Card | null,
): Promise<Card | null> {
  const result = side.context && (await judgeRecord(scope, side.context, history));
  if (isNewlyWithheld(side)) {
    await withholdPacketNotes(scope, side.issue.number);
  }
  await keep(scope, side, result?.judged ?? null);
  const card = result?.card ?? unjudgedCard(side, other);
  // It may have been a unit, a packet or another record until now.
  if (other === null && card !== null) {
    const { number } = side.issue;
    await keepLinks(scope, { kind: "issue", number }, []);
    if (result === null) {
      await forgetDecision(scope.db, scope.repository.id, `issue:${number}`);
    }
  }
  // These may call GitHub, so they come after all that keeps the words off the pages.
  if (wordsLinger(side)) {
    await acceptLandedNotes(scope);
    await rewriteWeeklyNaming(scope, side.issue.number);
    await updateRecord(scope.db, threadIn(scope, side.issue.number), { words_linger: false });
  }
  return card;
}

function isNewlyWithheld({ about_person, stored }: RecordSide): boolean {
  return about_person && !stored?.about_person;
}

/** It is kept in the store, so that the next job finishes what a failure cut short. */
function wordsLinger(side: RecordSide): boolean {
  return isNewlyWithheld(side) || side.stored?.words_linger === true;
}

/** For an issue that was deleted or transferred. */
export async function dismissRecord(scope: Scope, number: number): Promise<void> {
  const thread = threadIn(scope, number);
  if ((await findRecord(scope.db, thread)) !== null) {
    await updateRecord(scope.db, thread, { open: false, judged: null });
  }
}

async function keep(scope: Scope, side: RecordSide, judged: JudgedRecord | null): Promise<void> {
  const { issue, config, stored, about_person } = side;
  const isLabelled = labelledKinds(issue.labels).length > 0;
  if (about_person || (isLabelled && config?.records) || stored !== null) {
    await updateRecord(scope.db, threadIn(scope, issue.number), {
      open: isLabelled && issue.state === "open",
      policy_digest: recordPolicyDigest(config),
      private: scope.repository.private,
      about_person,
      words_linger: wordsLinger(side),
      edited_at: issue.edited_at,
      judged,
    });
  }
}

function unjudgedCard(side: RecordSide, other: Card | null): Card | null {
  const { issue, config, stored, about_person } = side;
  const labelled = labelledKinds(issue.labels);
  const kinds = config?.records ?? null;
  if (other !== null) {
    const isMixed = kinds !== null && labelled.length > 0;
    const markdown = `${other.markdown}\n\n${notARecordNotice(labelled)}`;
    return isMixed ? { ...other, markdown } : other;
  }
  // Someone who expects a unit's or a packet's card is told why there is none.
  const displacesCard = about_person && getsCard(issue.labels);
  if (labelled.length === 0 || (kinds === null && !displacesCard)) {
    return null;
  }
  const actions = stored?.judged ? needsInfoActions(issue.labels, false) : [];
  return { markdown: unknownKindCard(labelled, kinds ?? {}), actions, wake_at: null };
}
