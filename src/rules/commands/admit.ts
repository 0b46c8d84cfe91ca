import { COMMANDS, type Command } from "../../model/command.js";
import type { CommandRecord } from "../../model/command-record.js";
import { MINUTE_MS } from "../../model/config/duration.js";
import { hasRole, type Role } from "../../model/person.js";

const WINDOW_MS = 10 * MINUTE_MS;
const REPLIES_IN_WINDOW = 5;

export interface Request {
  command: Command;
  post: CommandRecord["post"];
  role: Role;
  where: "pull" | "issue";
  thread_author_id: number | null;
}

export const THROUGH_AN_APP = "It came through another App: write it on GitHub yourself.";

const PLACES = { pull: "a pull request", issue: "a unit's issue" } as const;

/** Why this person may not give this command here, as one line of Markdown; null when they may. */
export function admissionProblem(request: Request): string | null {
  const { command, post, role, where } = request;
  const { who, where: places } = COMMANDS[command.name];
  if (!places.includes(where)) {
    return `It works on ${places.map((place) => PLACES[place]).join(" or ")}, not here.`;
  }
  if (post.author.is_bot) {
    return "Commands count only from people, and this account is a bot.";
  }
  const isAuthor = post.author.id === request.thread_author_id;
  if (!hasRole(role, who.role) && !(who.author && isAuthor)) {
    return `It needs ${who.role} access to this repository: ask someone who has it.`;
  }
  return post.via_app && letsThrough(request) ? THROUGH_AN_APP : null;
}

/** Another App may stop something in a person's name, but never let it through. */
function letsThrough({ command, where }: Request): boolean {
  switch (command.name) {
    case "approve":
      // On a pull request the rules for approvers answer it.
      return where === "issue" && !isCancel(command);
    case "hold":
      return isCancel(command);
    default:
      return ["evidence", "override", "resume"].includes(command.name);
  }
}

/**
 * How far past the limit someone is who can make the App talk or work without any access: through
 * `/proofgate`, or by being refused. The first time over is said, and the rest go unanswered.
 */
export function rateLimitState(
  post: CommandRecord["post"],
  history: readonly CommandRecord[],
): "within" | "reached" | "past" {
  const since = Date.parse(post.created_at) - WINDOW_MS;
  const recent = history.filter(
    (record) =>
      record.post.author.id === post.author.id &&
      Date.parse(record.post.created_at) > since &&
      (record.refused || record.command.name === "proofgate"),
  );
  if (recent.length < REPLIES_IN_WINDOW) {
    return "within";
  }
  return recent.length === REPLIES_IN_WINDOW ? "reached" : "past";
}

export const RATE_LIMIT_REFUSAL = `That is more than ${REPLIES_IN_WINDOW} in ten minutes: wait a little, then try again.`;

/** In doubt an approval is cancelled, and a hold is placed: `/hold cancel the release first`. */
export function isCancel({ name, argument }: Command): boolean {
  return (name === "hold" ? /^`?cancel[`.!]*$/i : /^cancel\b/i).test(argument);
}
