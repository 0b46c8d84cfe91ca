import { sha256 } from "../../model/digest.js";
import type { Viewer } from "../../model/viewer.js";
import { findToken, noteTokenUse } from "../../store/tokens/tokens.js";
import type { Services } from "../services.js";
import { type Interest, reachOf } from "../sign-in/reach.js";

/** Reading should not cost a write each time. */
const USE_NOTED_EVERY_MS = 60_000;

/** Whoever runs the server: its shell, or the holder of PROOFGATE_ADMIN_TOKEN. */
export const ADMIN: Viewer = {
  kind: "admin",
  name: "admin",
  role: "operate",
  person: null,
  repository_ids: null,
  operable_ids: null,
};

/** Null for a secret that is unknown or revoked. `adminToken` is the server's own setting. */
export async function viewerOfToken(
  services: Services,
  secret: string,
  { adminToken, about }: Interest & { adminToken: string | undefined },
): Promise<Viewer | null> {
  // Hashes are compared, so that the time taken says nothing of the secret.
  const hash = sha256(secret);
  if (adminToken !== undefined && hash === sha256(adminToken)) {
    return ADMIN;
  }
  const token = await findToken(services.db, hash);
  if (token === null) {
    return null;
  }
  const { name, role, repository_ids, last_used_at, maker } = token;
  const now = services.github.clock.now();
  if (last_used_at === null || Date.parse(now) - Date.parse(last_used_at) > USE_NOTED_EVERY_MS) {
    await noteTokenUse(services.db, name, now);
  }
  const reach = maker
    ? await reachOf(services, maker, { about, repository_ids })
    : { repository_ids, operable_ids: repository_ids };
  const operable_ids = role === "read" ? [] : reach.operable_ids;
  return { kind: "token", name, role, person: maker, ...reach, operable_ids };
}
