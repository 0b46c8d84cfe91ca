import { sha256 } from "../../model/digest.js";
import type { Viewer } from "../../model/viewer.js";
import type { Db } from "../../store/tables.js";
import { findToken, noteTokenUse } from "../../store/tokens/tokens.js";

/** Reading should not cost a write each time. */
const USE_NOTED_EVERY_MS = 60_000;

const ADMIN: Viewer = { kind: "token", name: "admin", role: "operate", repository_ids: null };

/** Null for a secret that is unknown or revoked. `adminToken` is the server's own setting. */
export async function viewerOfToken(
  db: Db,
  secret: string,
  { adminToken, now }: { adminToken: string | undefined; now: string },
): Promise<Viewer | null> {
  // Hashes are compared, so that the time taken says nothing of the secret.
  const hash = sha256(secret);
  if (adminToken !== undefined && hash === sha256(adminToken)) {
    return ADMIN;
  }
  const token = await findToken(db, hash);
  if (token === null) {
    return null;
  }
  const { name, role, repository_ids, last_used_at } = token;
  if (last_used_at === null || Date.parse(now) - Date.parse(last_used_at) > USE_NOTED_EVERY_MS) {
    await noteTokenUse(db, name, now);
  }
  return { kind: "token", name, role, repository_ids };
}
