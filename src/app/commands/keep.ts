import type { Command } from "../../model/command.js";
import type { CommandRecord } from "../../model/command-record.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { redact } from "../../model/secrets.js";
import { subjectName } from "../../model/subject.js";
import { keepCommand, type StoredCommand } from "../../store/gate/commands.js";
import { inTransaction } from "../../store/transaction.js";
import { record } from "../ledger.js";
import { type Scope, threadIn } from "../scope.js";
import type { Done } from "./handler.js";

export interface Venue {
  where: "pull" | "issue";
  number: number;
  secrets: SecretsPolicy;
}

/** A command, and where it stands in its post. */
export type Given = Pick<CommandRecord, "post" | "position" | "command">;

export interface Result extends Done {
  refused?: boolean;
  /** It gets neither a reaction nor a reply. */
  silent?: boolean;
}

/** Stores a command with its ledger entry and its effect, in one transaction. */
export async function keepResult(
  scope: Scope,
  { where, number, secrets }: Venue,
  given: Given,
  result: Result,
): Promise<StoredCommand> {
  const { refused = false, silent = false, reply = null, binding = null, about = null } = result;
  const command = redacted(given.command, secrets);
  const kept: CommandRecord = {
    ...given,
    command,
    refused,
    reply: reply && redact(reply, secrets),
    binding,
    about,
  };
  const stored = { ...kept, answered: silent };
  await inTransaction(scope.db, async (tx) => {
    await keepCommand(tx, threadIn(scope, number), stored);
    await record(scope, tx, {
      kind: command.name === "override" && !refused ? "override" : "command",
      actor: given.post.author.login,
      subject: subjectName({ kind: where, id: String(number) }),
      input: kept,
    });
    await result.effect?.(tx);
  });
  return stored;
}

/** The ledger can't be edited, so a credential must never enter it. */
function redacted({ name, argument, body }: Command, secrets: SecretsPolicy): Command {
  return { name, argument: redact(argument, secrets), body: redact(body, secrets) };
}
