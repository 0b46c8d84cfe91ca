import { permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { Scope } from "../hub.js";
import type { Pull, Stack } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { stackOf } from "./lookup.js";
import { touch } from "./posts.js";

export function extendStack(scope: Scope, stack: Stack, pulls: Pull[]): void {
  const { repo } = scope;
  permit(scope, writing("pull_requests"));
  let below = stack.pulls.at(-1)?.head.ref ?? stack.baseRef;
  for (const pull of pulls) {
    if (
      pull.state !== "open" ||
      pull.head.repo !== repo ||
      stackOf(repo, pull) ||
      pull.base.ref !== below
    ) {
      throw new ApiError(
        422,
        `Pull request #${pull.number} must be open, in this repository, in no stack, and based on ${below}.`,
      );
    }
    below = pull.head.ref;
  }
  stack.pulls.push(...pulls);
  if (!repo.stacks.includes(stack)) {
    repo.stacks.push(stack);
  }
  for (const pull of pulls) {
    touch(scope, pull);
    announce(scope, pull, "stacked");
  }
}

export function createStack(scope: Scope, pulls: Pull[]): Stack {
  const { hub, repo } = scope;
  const stack = {
    id: hub.nextId(),
    number: repo.stacks.length + 1,
    baseRef: found(pulls[0]).base.ref,
    pulls: [],
    createdAt: hub.clock.timestamp(),
  };
  extendStack(scope, stack, pulls);
  return stack;
}

/** Merged and queued pull requests stay. A stack with none left is dissolved. */
export function unstack(scope: Scope, stack: Stack): void {
  permit(scope, writing("pull_requests"));
  for (const pull of stack.pulls) {
    touch(scope, pull);
  }
  stack.pulls = stack.pulls.filter(
    (pull) => pull.merge || scope.repo.queue.some((entry) => entry.pull === pull),
  );
}
