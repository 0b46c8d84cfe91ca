import { readEditedIssue } from "../../github/read/own-issue.js";
import { inline } from "../../markdown/gate/inline.js";
import type { Person } from "../../model/person.js";
import { isCancel } from "../../rules/commands/admit.js";
import { valueWhenWritten } from "../../rules/commands/approve.js";
import { mayApproveOwn } from "../../rules/records/approvals.js";
import { refusalOf } from "../../rules/records/decide.js";
import { isSoleWriter } from "../access.js";
import type { Call, Handlers, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import { policyOf, type RecordContext } from "./context.js";

export function recordHandlers(scope: Scope, context: RecordContext): Handlers {
  return {
    approve: (call) => approve(scope, context, call),
    // In doubt a rejection stands, so it is bound to the text as it is now.
    reject: () => ({ about: context.record.digest }),
  };
}

async function approve(scope: Scope, context: RecordContext, call: Call): Promise<Outcome> {
  const { command, post } = call;
  const { name: kind, use, gaps } = context.record;
  if (isCancel(command)) {
    return {};
  }
  if (command.argument !== "") {
    return {
      refusal: "On a record, only `cancel` may follow it. Put any remark on the next line.",
    };
  }
  const refused = refusalOf({ kind, use, private_repository: scope.repository.private });
  if (refused !== null) {
    return { refusal: inline(refused.message) };
  }
  if (gaps.length > 0) {
    return { refusal: "The record is incomplete: answer the questions on its card first." };
  }
  if (await isBarredAsWriter(scope, context, post.author)) {
    const refusal =
      "Whoever wrote or edited a record can't approve it: ask someone else with write access.";
    return { refusal };
  }
  const about = digestWhenWritten(context, post.created_at);
  return about === null
    ? { refusal: "The record was edited after it. Read it again, then comment `/approve`." }
    : { about };
}

/** An editor is to a record what a pusher is to a pull request. */
async function isBarredAsWriter(
  scope: Scope,
  context: RecordContext,
  person: Person,
): Promise<boolean> {
  const { author, number, edited_at } = context.issue;
  if (person.id !== author?.id) {
    const history = edited_at === null ? null : await readEditedIssue(scope.api, number);
    if (!history?.edits.some(({ editor }) => editor?.id === person.id)) {
      return false;
    }
  }
  const sole_writer = await isSoleWriter(scope, "fresh");
  return !mayApproveOwn({ kind: context.record.name, author, sole_writer }, policyOf(context));
}

function digestWhenWritten({ issue, record, stored }: RecordContext, at: string): string | null {
  const seen = stored?.judged?.digest ?? null;
  // GitHub dates only edits of the body. A new title or kind may be as late as the last update.
  const isUndated = seen !== null && stored?.edited_at === issue.edited_at;
  const changed_at = isUndated ? issue.updated_at : issue.edited_at;
  return valueWhenWritten({ present: record.digest, seen, changed_at }, at);
}
