import { isRefusal } from "../github/errors.js";
import { messageOf, UserError } from "../model/user-error.js";
import type { Refusal } from "../rules/operators/words.js";

/** A failure that no retry can mend becomes a refusal, in plain text. Any other is thrown. */
export async function orRefusal<Result>(work: () => Promise<Result>): Promise<Result | Refusal> {
  try {
    return await work();
  } catch (error) {
    if (isRefusal(error)) {
      return { refusal: `GitHub said "${messageOf(error)}".` };
    }
    if (error instanceof UserError) {
      return { refusal: error.message };
    }
    throw error;
  }
}
