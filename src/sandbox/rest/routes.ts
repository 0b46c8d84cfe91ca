import { findPull } from "../domain/lookup.js";
import { ApiError, found } from "../errors.js";
import { type Call, numberParam } from "../http/context.js";
import type { Scope } from "../hub.js";
import type { Issue, Pull } from "../state.js";

export const REPO = "/repos/:owner/:repo";
export const ACTIONS = `${REPO}/actions`;
export const ISSUE = `${REPO}/issues/:number{\\d+}`;
export const PULL = `${REPO}/pulls/:number{\\d+}`;

export function issueAt(c: Call, { repo }: Scope): Issue | Pull {
  const number = numberParam(c, "number");
  if (repo.deletedNumbers.has(number)) {
    throw new ApiError(410, "This issue was deleted");
  }
  return found(repo.issues.get(number));
}

export function pullAt(c: Call, { repo }: Scope): Pull {
  return found(findPull(repo, numberParam(c, "number")));
}

export function withId<T extends { id: number }>(c: Call, items: readonly T[]): T {
  const id = numberParam(c, "id");
  return found(items.find((item) => item.id === id));
}
