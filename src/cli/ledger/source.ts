import { UserError } from "../../model/user-error.js";
import { linesOf, readBytes } from "../lines.js";
import { connectRemote, hasRemote } from "../remote.js";

/** The repository of `--repo`, or else all that the token sees. */
export async function* downloadLedger(
  options: Record<string, unknown>,
): AsyncGenerator<Uint8Array> {
  const remote = connectRemote(options);
  const under = options.repo === undefined ? "" : await remote.repositoryPath();
  yield* remote.stream(`${under}/ledger/export`);
}

/** A server's ledger is checked here too, so that nothing rests on the server's own word. */
export function ledgerLines(
  file: string | undefined,
  options: Record<string, unknown>,
): AsyncIterable<string> {
  if (file === undefined && !hasRemote(options)) {
    throw new UserError("Name an exported FILE, or a server with --url (or PROOFGATE_URL).");
  }
  return linesOf(file === undefined ? downloadLedger(options) : readBytes(file));
}

export function auditOptions(options: Record<string, unknown>): { head?: string; repo?: string } {
  const head = options.head === undefined ? undefined : String(options.head).trim().toLowerCase();
  if (head !== undefined && !/^[0-9a-f]{64}$/.test(head)) {
    throw new UserError("--head must be a whole hash: the 64 digits that a check run shows.");
  }
  return { head, repo: options.repo === undefined ? undefined : String(options.repo) };
}
