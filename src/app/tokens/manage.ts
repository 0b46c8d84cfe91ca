import { sha256 } from "../../model/digest.js";
import type { Role, Token } from "../../model/token.js";
import { UserError } from "../../model/user-error.js";
import type { Db } from "../../store/tables.js";
import { deleteToken, keepToken, listTokens } from "../../store/tokens/tokens.js";
import { findVisibleRepository, visibleRepositories } from "../../store/tokens/visible.js";
import { newTokenSecret } from "./secret.js";

const EVERYTHING = { repository_ids: null };

/** A token as people read it: with its repositories' present names, or null for all. */
export type NamedToken = Omit<Token, "repository_ids"> & { repositories: string[] | null };

/** The secret is given here once, and kept nowhere. */
export async function createToken(
  db: Db,
  { name, role, repositories }: { name: string; role: Role; repositories: string[] | null },
  now: string,
): Promise<NamedToken & { token: string }> {
  if (!/^[\w.-]{1,64}$/.test(name)) {
    throw new UserError("A token's name is up to 64 letters, digits, dots, dashes or underscores.");
  }
  const repository_ids = repositories && (await idsOf(db, repositories));
  const secret = newTokenSecret();
  const token = { name, role, created_at: now, last_used_at: null };
  if (!(await keepToken(db, { ...token, repository_ids }, sha256(secret)))) {
    throw new UserError(`A token named ${name} exists. Choose another name, or revoke it first.`);
  }
  return { ...token, repositories, token: secret };
}

export async function namedTokens(db: Db): Promise<NamedToken[]> {
  const named: NamedToken[] = [];
  for (const { repository_ids, ...token } of await listTokens(db)) {
    const seen =
      repository_ids && (await visibleRepositories(db, { repository_ids }, { withRemoved: true }));
    named.push({ ...token, repositories: seen?.map(({ full_name }) => full_name) ?? null });
  }
  return named;
}

export async function revokeToken(db: Db, name: string): Promise<void> {
  if (!(await deleteToken(db, name))) {
    throw new UserError(`No token is named ${name}. \`proofgate token list\` shows the names.`);
  }
}

async function idsOf(db: Db, names: readonly string[]): Promise<number[]> {
  const ids = new Set<number>();
  for (const name of names) {
    const repository = await findVisibleRepository(db, EVERYTHING, name);
    if (repository === null) {
      throw new UserError(`The App is not installed on ${name}. Write it as OWNER/NAME.`);
    }
    ids.add(repository.id);
  }
  return [...ids];
}
