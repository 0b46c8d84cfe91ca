import { messageOf } from "../../model/user-error.js";
import type { RepositoryApi } from "../client.js";
import { isRefusal } from "../errors.js";

export interface Merge {
  method: "merge" | "squash" | "rebase";
  /** GitHub refuses the merge if the head is any other commit. */
  head: string;
}

/** Gives GitHub's reason when it refuses, and null when it merged. */
export async function mergePull(
  api: RepositoryApi,
  number: number,
  { method, head }: Merge,
): Promise<string | null> {
  try {
    await api.octokit.rest.pulls.merge({
      ...api.at,
      pull_number: number,
      merge_method: method,
      sha: head,
    });
    return null;
  } catch (error) {
    if (isRefusal(error)) {
      return messageOf(error);
    }
    throw error;
  }
}

export async function closePull(api: RepositoryApi, number: number): Promise<void> {
  await api.octokit.rest.pulls.update({ ...api.at, pull_number: number, state: "closed" });
}
