import { isRefusal } from "../../github/errors.js";
import type { Scope } from "../scope.js";

/**
 * For a write that no verdict rests on. GitHub refuses some for good, as in a locked conversation,
 * and failing the job over that would block the pull request for as long.
 */
export async function unlessRefused(scope: Scope, write: Promise<unknown>): Promise<void> {
  try {
    await write;
  } catch (error) {
    if (!isRefusal(error)) {
      throw error;
    }
    scope.log.warn({ repository: scope.repository.id, err: error }, "GitHub refused a write");
  }
}
