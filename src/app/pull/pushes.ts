import { z } from "zod";
import { readPushes } from "../../github/read/people.js";
import type { Person } from "../../model/person.js";
import { type Push, pushSchema } from "../../model/thread.js";
import { chainTo, isWhole, type Moment } from "../../rules/commands/pushes.js";
import { pushesTo } from "../../store/gate/pushes.js";
import { changeAgainst, samenessOf } from "../change/sameness.js";
import { cached, type Scope } from "../scope.js";
import type { PullContext } from "./context.js";

const ACTIVITY_MAX_AGE_MS = 60 * 60_000;

/** Who pushed and when: from webhooks, or after a gap in them from the repository's activity list. */
export async function pushChain(scope: Scope, { pull }: PullContext): Promise<Push[]> {
  const ref = pull.from_fork ? `refs/pull/${pull.number}/head` : `refs/heads/${pull.head_ref}`;
  const heard = chainTo(pull.head, await pushesTo(scope.db, scope.repository.id, ref));
  const { head_repository: repository, head_ref: branch } = pull;
  if (isWhole(heard) || repository === null) {
    return heard;
  }
  const cacheable = {
    key: `activity:${pull.number}:${pull.head}:${heard.at(-1)?.at}`,
    // An empty list may only be late, so it is asked for again.
    schema: z.array(pushSchema).nonempty(),
    maxAgeMs: ACTIVITY_MAX_AGE_MS,
  };
  const listed = await cached<Push[]>(scope, cacheable, async () => {
    return chainTo(pull.head, await readPushes(scope.api, { repository, branch }));
  });
  return listed.length >= heard.length ? listed : heard;
}

export async function momentOf(scope: Scope, context: PullContext, at: string): Promise<Moment> {
  const { pull, stored } = context;
  const onPull = await pushesTo(scope.db, scope.repository.id, `refs/pull/${pull.number}/head`);
  const firstHead = onPull.find(({ before }) => before === null)?.after ?? null;
  return {
    at,
    opening: { at: pull.created_at, head: firstHead },
    seen_head: stored.last_seen?.head ?? null,
  };
}

/** A rebase or a merge from the base alters nothing. When that can't be proven, it does. */
export async function altersChange(
  scope: Scope,
  context: PullContext,
  push: Push,
): Promise<boolean> {
  const after = await changeAgainst(scope, context.pull.base, push.after);
  if (after.merge_base === after.head) {
    return false;
  }
  if (push.before === null) {
    return true;
  }
  const before = await changeAgainst(scope, context.pull.base, push.before);
  return (await samenessOf(scope, before, after)).kind !== "same";
}

/** The author is known to have a hand in the change, so their pushes need no look. */
export async function hasPushed(
  scope: Scope,
  context: PullContext,
  person: Person,
): Promise<boolean> {
  if (person.id === context.pull.author?.id) {
    return true;
  }
  const theirs = (await pushChain(scope, context)).filter(({ pusher }) => pusher?.id === person.id);
  for (const push of theirs.reverse()) {
    if (await altersChange(scope, context, push)) {
      return true;
    }
  }
  return false;
}
