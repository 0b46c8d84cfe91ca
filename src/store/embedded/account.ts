import { chownSync, lstatSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../../model/user-error.js";

const NOBODY = 65534;

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. Null: as the present user. */
export function serverAccount(): { uid: number; gid: number } | null {
  return process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : null;
}

export function giveToServer(path: string): void {
  const account = serverAccount();
  if (account) {
    chownSync(path, account.uid, account.gid);
  }
}

/** Whether the server's account may pass through this folder and every one above it. */
export function serverCanEnter(folder: string): boolean {
  if (!serverAccount()) {
    return true;
  }
  const path = realpathSync(folder);
  const { mode, uid } = statSync(path);
  const mayPass = (mode & (uid === NOBODY ? 0o100 : 0o001)) !== 0;
  return mayPass && (dirname(path) === path || serverCanEnter(dirname(path)));
}

/**
 * Makes a folder of a fixed name in /tmp, and refuses one that another user made first. TMPDIR
 * won't do: it may be long or private, and differ between processes that share a server.
 */
export function sharedTempFolder(name: string, owner: "self" | "server"): string {
  const path = `/tmp/${name}`;
  const isNew = mkdirSync(path, { recursive: true, mode: 0o700 }) !== undefined;
  if (isNew && owner === "server") {
    giveToServer(path);
  }
  const found = lstatSync(path);
  const trusted = [process.getuid?.(), owner === "server" ? serverAccount()?.uid : undefined];
  if (!found.isDirectory() || !trusted.includes(found.uid) || (found.mode & 0o066) !== 0) {
    throw new UserError(
      `The embedded database needs ${path}, but other users can get at it. ` +
        "Remove it, or set DATABASE_URL.",
    );
  }
  return path;
}
