import { messageOf } from "../user-error.js";

/** Why a user's regular expression can't be run on users' text. */
export function regexProblem(pattern: string): string | null {
  try {
    new RegExp(pattern);
    return null;
  } catch (error) {
    return `is not a regular expression: ${messageOf(error)}`;
  }
}
