import { type Binding, type CommandRecord, IMPLIED } from "../../model/command-record.js";
import type { Statement } from "../../model/gate/facts.js";
import { valueWhenWritten } from "../../rules/commands/approve.js";
import { headAt } from "../../rules/commands/pushes.js";
import type { StoredCommand } from "../../store/gate/commands.js";
import { changeAgainst, samenessOf } from "../change/sameness.js";
import type { Call } from "../commands/handler.js";
import { keepResult } from "../commands/keep.js";
import type { Scope } from "../scope.js";
import type { PullContext } from "./context.js";
import { momentOf, pushChain } from "./pushes.js";

/** The change that someone spoke of at that time, given the head that they meant. */
export async function bindTo(
  scope: Scope,
  { pull, stored, candidate, linked }: PullContext,
  head: string,
  writtenAt: string,
): Promise<Binding> {
  const { merge_base } =
    head === pull.head ? candidate.diff : await changeAgainst(scope, pull.base, head);
  const seen = stored.last_seen;
  const { retargeted_at } = pull;
  // After a later retargeting, the base that was seen may be one that it left and came back to.
  const seenBase = retargeted_at !== null && retargeted_at > writtenAt ? null : seen?.base_ref;
  const base = { present: candidate.target.name, seen: seenBase ?? null };
  const plans = { present: linked.plans_digest, seen: seen?.plans_digest ?? null };
  return {
    head,
    merge_base,
    base_ref: valueWhenWritten({ ...base, changed_at: retargeted_at }, writtenAt),
    plans_digest: valueWhenWritten({ ...plans, changed_at: linked.edited_at }, writtenAt),
  };
}

export const RACED =
  "The pull request changed at the same time. Look at the latest change, then comment it again.";

/** Null when a push came so close to the command that its head can't be told. */
export async function bindToMoment(
  scope: Scope,
  context: PullContext,
  { post }: Call,
): Promise<Binding | null> {
  const { pull } = context;
  const chain = await pushChain(scope, context);
  const moment = await momentOf(scope, context, post);
  const isUnmoved = moment.seen_head === pull.head && chain.every(({ at }) => at <= moment.at);
  const head = isUnmoved ? pull.head : headAt(chain, moment);
  return head === null ? null : bindTo(scope, context, head, post.created_at);
}

/** Keeps each new approving review as an `/approve` of the commit that it names. */
export async function bindReviews(
  scope: Scope,
  context: PullContext,
  history: readonly StoredCommand[],
): Promise<StoredCommand[]> {
  const { pull, candidate } = context;
  const known = history.filter(({ position }) => position === IMPLIED).map(({ post }) => post.id);
  const thread = {
    where: "pull",
    number: pull.number,
    secrets: candidate.target.policy.secrets,
  } as const;
  const bound: StoredCommand[] = [];
  for (const { source, id, node_id, url, author, created_at, state, commit } of pull.reviews) {
    if (state === "approved" && author !== null && commit !== null && !known.includes(id)) {
      const post = { source, id, node_id, url, author, created_at, via_app: false };
      const command = { name: "approve", argument: commit, body: "" } as const;
      const given = { post, position: IMPLIED, command };
      const binding = await bindTo(scope, context, commit, created_at);
      bound.push(await keepResult(scope, thread, given, { binding, silent: true }));
    }
  }
  return bound;
}

/** A command as the gate sees it: with how its change compares with the present one. */
export async function statementOf(
  scope: Scope,
  { candidate }: PullContext,
  { post, command, binding }: CommandRecord,
): Promise<Statement> {
  const present = { head: candidate.head, merge_base: candidate.diff.merge_base };
  const { merge_base, ...bound } = binding ?? { ...present, base_ref: null, plans_digest: null };
  return {
    person: post.author,
    at: post.created_at,
    url: post.url,
    text: command.argument,
    bound: { ...bound, sameness: await samenessOf(scope, { ...bound, merge_base }, present) },
  };
}
