import { isRefusal } from "../../github/errors.js";
import { parseCommands } from "../../markdown/commands.js";
import { gitHubRefusedReply, refusalLine } from "../../markdown/replies.js";
import { type CommandRecord, commandKey } from "../../model/command-record.js";
import type { Person } from "../../model/person.js";
import type { OriginalPost } from "../../model/thread.js";
import { messageOf } from "../../model/user-error.js";
import {
  admissionProblem,
  RATE_LIMIT_REFUSAL,
  rateLimitState,
} from "../../rules/commands/admit.js";
import { commandsIn, markPostHandled, type StoredCommand } from "../../store/gate/commands.js";
import { roleOf } from "../access.js";
import { type Scope, threadIn } from "../scope.js";
import type { Call, Handlers, Outcome, Refusal } from "./handler.js";
import { type Given, keepResult, type Result, type Venue } from "./keep.js";
import { type Reading, unhandledPosts } from "./posts.js";

export interface Conversation extends Reading, Venue {
  author: Person | null;
  handlers: Handlers;
  /** Why a command that has no handler here is refused. */
  otherwise: string;
}

/** Carries out each new command once, in the order written, and gives the thread's whole history. */
export async function handleCommands(
  scope: Scope,
  conversation: Conversation,
): Promise<StoredCommand[]> {
  const thread = threadIn(scope, conversation.number);
  const history = await commandsIn(scope.db, thread);
  // A job that failed half-way through a post has kept some of its commands.
  const done = new Set(history.map(commandKey));
  for (const post of await unhandledPosts(scope, conversation)) {
    for (const given of commandsOf(post).filter((each) => !done.has(commandKey(each)))) {
      const result = await resultOf(scope, conversation, given, history);
      history.push(await keepResult(scope, conversation, given, result));
    }
    await markPostHandled(scope.db, thread, post);
  }
  return history;
}

/** A deleted account gives none. */
function commandsOf({ body, author, ...post }: OriginalPost): Given[] {
  if (author === null) {
    return [];
  }
  return parseCommands(body).map((command, position) => ({
    post: { ...post, author },
    position,
    command,
  }));
}

async function resultOf(
  scope: Scope,
  conversation: Conversation,
  given: Given,
  history: readonly CommandRecord[],
): Promise<Result> {
  const { post, command } = given;
  const isOpenToAll = command.name === "proofgate";
  const limit = rateLimitState(post, history);
  // Someone who needs no access to be answered must not be able to make the App flood a thread.
  const silent = limit === "past";
  if (isOpenToAll && limit !== "within") {
    return { ...refused(given, { refusal: RATE_LIMIT_REFUSAL }), silent };
  }

  const needsRole = !isOpenToAll && !post.author.is_bot;
  const role = needsRole ? await roleOf(scope, post.author, "fresh") : "none";
  const { where, author } = conversation;
  const thread_author_id = author?.id ?? null;
  const problem = admissionProblem({ command, post, role, where, thread_author_id });
  if (problem !== null) {
    return { ...refused(given, { refusal: problem }), silent };
  }

  const outcome = await callHandler(conversation, { command, post, role, history });
  return "refusal" in outcome ? refused(given, outcome) : outcome;
}

/** A command that GitHub will never allow must not fail every later job of its thread. */
async function callHandler({ handlers, otherwise }: Conversation, call: Call): Promise<Outcome> {
  try {
    return (await handlers[call.command.name]?.(call)) ?? { refusal: otherwise };
  } catch (error) {
    // To drop a rejection would pass what someone has stopped.
    if (!isRefusal(error) || call.command.name === "reject") {
      throw error;
    }
    return { refusal: gitHubRefusedReply(messageOf(error)) };
  }
}

function refused({ post, command }: Given, { refusal, binding }: Refusal): Result {
  return { refused: true, binding, reply: refusalLine(post.author.login, command.name, refusal) };
}
