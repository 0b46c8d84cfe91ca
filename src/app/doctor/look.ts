import { ZodError } from "zod";
import type { Unread } from "../../model/doctor/facts.js";
import { messageOf } from "../../model/user-error.js";

/** One read that fails must not hide the other findings. */
export async function look<Fact>(read: Promise<Fact>): Promise<Fact | Unread> {
  try {
    return await read;
  } catch (error) {
    return { unread: causeOf(error) };
  }
}

/** As a sentence, without the link to its documentation that GitHub appends. */
export function causeOf(error: unknown): string {
  if (error instanceof ZodError) {
    return `The answer was not as GitHub documents it, at \`${error.issues[0]?.path.join(".")}\`.`;
  }
  const cause = messageOf(error)
    .replace(/ - https:\/\/docs\.github\.com\S*/, "")
    .replace(/\s+/g, " ");
  return cause.endsWith(".") ? cause : `${cause}.`;
}
