import type { CommandName } from "../../model/command.js";
import { type CommandRecord, IMPLIED } from "../../model/command-record.js";
import type { Approval } from "../../model/gate/facts.js";
import type { Person } from "../../model/person.js";
import { answersRequest } from "../../model/requests/request.js";
import type { Comment, Review } from "../../model/thread.js";
import { asksForReview } from "../agent/errand/order.js";
import { isCancel } from "./admit.js";

/** The posts of a thread as they are now. */
export interface Posts {
  comments: readonly Comment[];
  reviews: readonly Review[];
}

export interface StandingApproval {
  record: CommandRecord;
  withdrawn: Approval["withdrawn"];
}

export interface Standing {
  approvals: StandingApproval[];
  rejections: CommandRecord[];
  holds: CommandRecord[];
  overrides: CommandRecord[];
  run_permits: CommandRecord[];
}

/** What still stands of all that people said. What grants can be taken back; what blocks stays. */
export function standingOrders(history: readonly CommandRecord[], posts: Posts): Standing {
  const done = inOrderWritten(history);
  const given = (name: CommandName): CommandRecord[] =>
    done.filter(({ command }) => command.name === name && !isTakingBack(command));
  const after = (record: CommandRecord): CommandRecord[] => done.slice(done.indexOf(record) + 1);

  const approvals = given("approve").map((record) => ({
    record,
    withdrawn: wasCancelled(record, after(record), posts) ? "cancelled" : erasure(record, posts),
  })) satisfies StandingApproval[];
  // Only an approval that stands lifts a rejection: deleting it must not leave the change clear.
  const approving = new Set(approvals.filter((each) => !each.withdrawn).map((each) => each.record));

  return {
    approvals,
    rejections: given("reject").filter(
      (record) => !after(record).some((later) => approving.has(later) && bySame(later, record)),
    ),
    holds: given("hold").filter(
      (record) =>
        !after(record).some(({ command }) => command.name === "hold" && isCancel(command)),
    ),
    overrides: given("override").filter((record) => erasure(record, posts) === null),
    run_permits: given("run").filter(
      (record) => !asksForReview(record) && erasure(record, posts) === null,
    ),
  };
}

/**
 * The commands that were carried out, and a pusher's `/approve`, which is refused but bound. One
 * whose webhook was lost may have been handled late. An answer to a request is about that alone.
 */
export function inOrderWritten(history: readonly CommandRecord[]): CommandRecord[] {
  return history
    .filter((record) => !record.refused || record.binding !== null)
    .filter((record) => !answersRequest(record))
    .toSorted((a, b) => compareWritten(a.post, b.post));
}

type Written = Pick<Comment, "source" | "id" | "created_at">;

/** GitHub's clock counts whole seconds. Within one, ids order the posts of one kind. */
function compareWritten(a: Written, b: Written): number {
  const byTime = Date.parse(a.created_at) - Date.parse(b.created_at);
  return byTime === 0 && a.source === b.source ? a.id - b.id : byTime;
}

function isTakingBack(command: CommandRecord["command"]): boolean {
  return (command.name === "approve" || command.name === "hold") && isCancel(command);
}

function bySame(a: CommandRecord, b: CommandRecord): boolean {
  return a.post.author.id === b.post.author.id;
}

function wasCancelled(record: CommandRecord, later: CommandRecord[], posts: Posts): boolean {
  const saidOtherwise = later.some((other) => {
    const { command } = other;
    const opposes = command.name === "reject" || (command.name === "approve" && isCancel(command));
    return opposes && bySame(other, record);
  });
  // A dismissed review may have asked for changes. Its dismissal must not revive an older approval.
  const reviewedOtherwise = posts.reviews.some(
    (review) =>
      (review.state === "changes_requested" || review.state === "dismissed") &&
      review.author?.id === record.post.author.id &&
      compareWritten(review, record.post) > 0,
  );
  return saidOtherwise || reviewedOtherwise;
}

function erasure({ post, position }: CommandRecord, posts: Posts): Approval["withdrawn"] {
  if (post.source === "comment") {
    const comment = posts.comments.find(({ id }) => id === post.id);
    if (comment === undefined) {
      return "deleted";
    }
    return comment.edited ? "edited" : null;
  }
  const review = posts.reviews.find(({ id }) => id === post.id);
  if (review === undefined || review.state === "dismissed") {
    return "dismissed";
  }
  // An approving review approves by its state, which no edit of its text can give or change.
  return review.edited && position !== IMPLIED ? "edited" : null;
}

/** Those whose latest word is a review that requests changes. A later `/approve` is a later word. */
export function changeRequesters(reviews: readonly Review[], standing: Standing): Person[] {
  const latest = new Map<number, Review>();
  for (const review of reviews) {
    if (review.author !== null && review.state !== "commented") {
      latest.set(review.author.id, review);
    }
  }
  return [...latest.values()].flatMap(({ state, author, created_at }) => {
    const approvedSince = standing.approvals.some(
      ({ record: { post }, withdrawn }) =>
        !withdrawn && post.author.id === author?.id && post.created_at > created_at,
    );
    return state === "changes_requested" && author !== null && !approvedSince ? [author] : [];
  });
}

/** The pointer from `/next`, which stands until someone edits the pointer that it replaced. */
export function nextPointerOverride(
  history: readonly CommandRecord[],
  pointerInBody: string | null,
): string | null {
  const last = inOrderWritten(history).findLast(({ command }) => command.name === "next");
  return last !== undefined && last.about === pointerInBody ? last.command.argument : null;
}
