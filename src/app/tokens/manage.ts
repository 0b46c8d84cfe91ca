import { sha256 } from "../../model/digest.js";
import type { Role, Token } from "../../model/token.js";
import { UserError } from "../../model/user-error.js";
import { mayOperate, type Viewer } from "../../model/viewer.js";
import type { Db } from "../../store/tables.js";
import { deleteToken, keepToken, listTokens } from "../../store/tokens/tokens.js";
import { findVisibleRepository, visibleRepositories } from "../../store/tokens/visible.js";
import { newTokenSecret } from "./secret.js";
import { ADMIN } from "./sign-in.js";

/** A token's name holds those of its makers, so this also bounds a chain of them. */
const LONGEST_FULL_NAME = 250;

/** A token as people read it: with its repositories' present names, or null for all. */
export type NamedToken = Pick<Token, "name" | "role" | "created_at" | "last_used_at"> & {
  repositories: string[] | null;
};

interface Wanted {
  name: string;
  role: Role;
  /** Null for all that the maker may see. */
  repositories: string[] | null;
}

/** A refusal that one field of the request is at fault for. */
export class TokenRefused extends UserError {
  constructor(
    readonly field: keyof Wanted,
    message: string,
  ) {
    super(message);
  }
}

/** The secret is given here once, and kept nowhere. The token is never wider than `maker`. */
export async function createToken(
  db: Db,
  wanted: Wanted,
  now: string,
  maker: Viewer = ADMIN,
): Promise<NamedToken & { token: string }> {
  const name = fullNameOf(wanted.name, maker);
  const inherited = maker.kind === "token" ? maker.repository_ids : null;
  const ids = (await idsOf(db, wanted, maker)) ?? inherited;
  if (wanted.role !== "read" && maker.role !== "operate") {
    throw new TokenRefused("role", "You can write to no repository. Choose the role read.");
  }
  const secret = newTokenSecret();
  const token: Token = {
    name,
    role: wanted.role,
    repository_ids: ids && [...ids],
    maker: maker.person,
    created_at: now,
    last_used_at: null,
  };
  const parent = maker.kind === "token" ? maker.name : null;
  const outcome = await keepToken(db, token, { secretHash: sha256(secret), parent });
  if (outcome === "parent_revoked") {
    throw new UserError(`The token ${parent} was revoked.`);
  }
  if (outcome === "name_taken") {
    const fix = "Choose another name, or revoke it first.";
    throw new TokenRefused("name", `A token named ${name} exists. ${fix}`);
  }
  return { ...(await named(db, token, maker)), token: secret };
}

/** Those that `viewer` made, and those that they made in turn. The admin has every one. */
export async function namedTokens(db: Db, viewer: Viewer = ADMIN): Promise<NamedToken[]> {
  const tokens: NamedToken[] = [];
  for (const token of await listTokens(db, viewer)) {
    tokens.push(await named(db, token, viewer));
  }
  return tokens;
}

/** The tokens that it made end with it. */
export async function revokeToken(db: Db, name: string, viewer: Viewer = ADMIN): Promise<void> {
  if (!(await deleteToken(db, name, viewer))) {
    throw new TokenRefused("name", `No token is named ${name}. The list of tokens has the names.`);
  }
}

/** Under its maker's name, so that one person's names say nothing of another's. */
function fullNameOf(name: string, maker: Viewer): string {
  if (!/^[\w.-]{1,64}$/.test(name)) {
    const rule = "A token's name is up to 64 letters, digits, dots, dashes or underscores.";
    throw new TokenRefused("name", rule);
  }
  const fullName = {
    admin: name,
    person: `@${maker.name}/${name}`,
    token: `${maker.name}/${name}`,
  };
  if (fullName[maker.kind].length > LONGEST_FULL_NAME) {
    const rule = `With its makers' names, a token's name is up to ${LONGEST_FULL_NAME} characters.`;
    throw new TokenRefused("name", rule);
  }
  return fullName[maker.kind];
}

async function named(db: Db, token: Token, viewer: Viewer): Promise<NamedToken> {
  const { name, role, created_at, last_used_at } = token;
  const repository_ids = token.repository_ids?.filter(
    (id) => viewer.repository_ids?.includes(id) ?? true,
  );
  const seen =
    repository_ids && (await visibleRepositories(db, { repository_ids }, { withRemoved: true }));
  const repositories = seen?.map(({ full_name }) => full_name) ?? null;
  return { name, role, created_at, last_used_at, repositories };
}

async function idsOf(db: Db, wanted: Wanted, maker: Viewer): Promise<number[] | null> {
  if (wanted.repositories === null) {
    return null;
  }
  const ids = new Set<number>();
  for (const name of wanted.repositories) {
    const repository = await findVisibleRepository(db, maker, name);
    if (repository === null) {
      const cause = `The App is not installed on ${name}, or you may not see it.`;
      throw new TokenRefused("repositories", `${cause} Write it as OWNER/NAME.`);
    }
    if (wanted.role !== "read" && !mayOperate(maker, repository.id)) {
      throw new TokenRefused("role", `You can't write to ${name}. Choose the role read.`);
    }
    ids.add(repository.id);
  }
  return [...ids];
}
