import { z } from "zod";
import { readPushes } from "../../github/read/people.js";
import { HOUR_MS } from "../../model/config/duration.js";
import type { Person } from "../../model/person.js";
import { type PullThread, type Push, pushSchema } from "../../model/thread.js";
import { chainTo, isWhole, type Moment } from "../../rules/commands/pushes.js";
import { pushesTo } from "../../store/gate/pushes.js";
import { changeAgainst, samenessOf } from "../change/sameness.js";
import type { Call } from "../commands/handler.js";
import { cached, type Scope } from "../scope.js";
import type { PullContext } from "./context.js";

const ACTIVITY_MAX_AGE_MS = HOUR_MS;

function pushesOnPull(scope: Scope, pull: PullThread): Promise<Push[]> {
  return pushesTo(scope.db, scope.repository.id, `refs/pull/${pull.number}/head`);
}

/** Who pushed and when: from webhooks, or after a gap in them from the repository's activity list. */
export async function pushChain(scope: Scope, { pull }: PullContext): Promise<Push[]> {
  const { head, head_repository: repository, head_ref: branch, force_pushed_at } = pull;
  const pushes = pull.from_fork
    ? await pushesOnPull(scope, pull)
    : await pushesTo(scope.db, scope.repository.id, `refs/heads/${branch}`);
  const heard = chainTo(head, pushes, force_pushed_at);
  if (isWhole(heard) || repository === null) {
    return heard;
  }
  const cacheable = {
    key: `activity:${pull.number}:${head}:${pushes.length}:${force_pushed_at}`,
    // An empty list may only be late, so it is asked for again.
    schema: z.array(pushSchema).nonempty(),
    maxAgeMs: ACTIVITY_MAX_AGE_MS,
  };
  const listed = await cached<Push[]>(scope, cacheable, async () => {
    return chainTo(head, await readPushes(scope.api, { repository, branch }), force_pushed_at);
  });
  return listed.length >= heard.length ? listed : heard;
}

/** Two webhooks tell of each push, so a gap in the chain need not hide one. Some come twice here. */
async function knownPushes(scope: Scope, context: PullContext): Promise<Push[]> {
  return [...(await pushesOnPull(scope, context.pull)), ...(await pushChain(scope, context))];
}

/** Every commit that someone may have read as the head. */
export async function knownHeads(scope: Scope, context: PullContext): Promise<string[]> {
  const pushed = (await knownPushes(scope, context)).flatMap((push) => [push.before, push.after]);
  return [...pushed, context.stored.last_seen?.head].filter((head) => typeof head === "string");
}

export async function momentOf(
  scope: Scope,
  { pull, stored }: PullContext,
  post: Call["post"],
): Promise<Moment> {
  const opened = (await pushesOnPull(scope, pull)).find(({ before }) => before === null);
  // Only a post that is still as it was written would have been found by an earlier look.
  const isIntact = [...pull.comments, ...pull.reviews].some(
    ({ source, id, edited }) => source === post.source && id === post.id && !edited,
  );
  return {
    at: post.created_at,
    opening: { at: pull.created_at, head: opened?.after ?? null },
    seen_head: isIntact ? (stored.last_seen?.head ?? null) : null,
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
  const pushes = await knownPushes(scope, context);
  const theirs = pushes.filter(({ pusher }) => pusher?.id === person.id);
  for (const push of theirs.reverse()) {
    if (await altersChange(scope, context, push)) {
      return true;
    }
  }
  return false;
}
