import { parseCommands } from "../../markdown/commands.js";
import { refusalLine } from "../../markdown/replies.js";
import type { Command } from "../../model/command.js";
import { type CommandRecord, commandKey } from "../../model/command-record.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import type { Person } from "../../model/person.js";
import { redact } from "../../model/secrets.js";
import { subjectName } from "../../model/subject.js";
import {
  admissionProblem,
  RATE_LIMIT_REFUSAL,
  rateLimitState,
} from "../../rules/commands/admit.js";
import {
  commandsIn,
  keepCommand,
  markPostHandled,
  type StoredCommand,
} from "../../store/gate/commands.js";
import { inTransaction } from "../../store/transaction.js";
import { roleOf } from "../access.js";
import { record } from "../ledger.js";
import { type Scope, threadIn } from "../scope.js";
import type { Handlers, Outcome } from "./handler.js";
import { type Reading, unhandledPosts } from "./posts.js";

export interface Conversation extends Reading {
  where: "pull" | "issue";
  author: Person | null;
  secrets: SecretsPolicy;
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
  for (const original of await unhandledPosts(scope, conversation)) {
    const { body, author, ...rest } = original;
    const post = author && { ...rest, author };
    for (const [position, command] of parseCommands(body).entries()) {
      const key = post && commandKey({ post, position });
      if (post !== null && !history.some((earlier) => commandKey(earlier) === key)) {
        history.push(await carryOut(scope, conversation, { post, position, command }, history));
      }
    }
    await markPostHandled(scope.db, thread, original);
  }
  return history;
}

type Given = Pick<CommandRecord, "post" | "position" | "command">;

async function carryOut(
  scope: Scope,
  conversation: Conversation,
  given: Given,
  history: readonly CommandRecord[],
): Promise<StoredCommand> {
  const { post, command } = given;
  const limit = rateLimitState(post, history);
  const outcome = await outcomeOf(scope, conversation, given, history);
  if (!("refusal" in outcome)) {
    return keepOutcome(scope, conversation, given, outcome, false);
  }
  const reply = refusalLine(post.author.login, command.name, outcome.refusal);
  // Someone who can't give a command must not be able to make the App flood a thread.
  const isSilent = limit === "past" && !outcome.admitted;
  return keepOutcome(scope, conversation, given, { refused: true, reply }, isSilent);
}

async function outcomeOf(
  scope: Scope,
  { where, author, handlers, otherwise }: Conversation,
  { post, command }: Given,
  history: readonly CommandRecord[],
): Promise<Outcome & { admitted?: boolean }> {
  const isOpenToAll = command.name === "proofgate";
  if (isOpenToAll && rateLimitState(post, history) !== "within") {
    return { refusal: RATE_LIMIT_REFUSAL };
  }
  const role =
    isOpenToAll || post.author.is_bot ? "none" : await roleOf(scope, post.author, "fresh");
  const thread_author_id = author?.id ?? null;
  const problem = admissionProblem({ command, post, role, where, thread_author_id });
  if (problem !== null) {
    return { refusal: problem };
  }
  const outcome = await handlers[command.name]?.({ command, post, role, history });
  return { ...(outcome ?? { refusal: otherwise }), admitted: !isOpenToAll };
}

/** Stores a command with its ledger entry and its effect, in one transaction. */
export async function keepOutcome(
  scope: Scope,
  { where, number, secrets }: Pick<Conversation, "where" | "number" | "secrets">,
  given: Given,
  outcome: Exclude<Outcome, { refusal: string }> & { refused?: boolean },
  answered: boolean,
): Promise<StoredCommand> {
  const { refused = false, reply = null, binding = null, about = null } = outcome;
  const command = redacted(given.command, secrets);
  const kept: CommandRecord = { ...given, command, refused, reply, binding, about };
  await inTransaction(scope.db, async (tx) => {
    await keepCommand(tx, threadIn(scope, number), { ...kept, answered });
    await record(scope, tx, {
      kind: command.name === "override" && !refused ? "override" : "command",
      actor: given.post.author.login,
      subject: subjectName({ kind: where, id: String(number) }),
      input: kept,
    });
    await outcome.effect?.(tx);
  });
  return { ...kept, answered };
}

/** The ledger can't be edited, so a credential must never enter it. */
function redacted(command: Command, secrets: SecretsPolicy): Command {
  const { name, argument, body } = command;
  return { name, argument: redact(argument, secrets), body: redact(body, secrets) };
}
