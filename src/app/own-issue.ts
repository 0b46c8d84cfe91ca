import { safelyBefore } from "../github/clock.js";
import { findMarkedIssue } from "../github/read/issue.js";
import { createIssue, type IssueAddress, type NewIssue } from "../github/write/issues.js";
import type { Subject } from "../model/subject.js";
import { withLock } from "../store/locks.js";
import {
  deleteOwnIssue,
  findOwnIssue,
  intendOwnIssue,
  updateOwnIssue,
} from "../store/own-issues.js";
import type { Scope } from "./scope.js";

export interface WantedIssue extends NewIssue {
  /** Names the issue within its repository, such as `frontier`. Never users' text. */
  key: string;
  /** The kind of subject to wake when someone else changes it. */
  owner: Subject["kind"] | null;
  /** Adopts one changed since then that the store doesn't know, as after restoring a backup. */
  adoptSince?: string;
}

export interface OwnIssue extends IssueAddress {
  key: string;
  /** Someone else may have changed it since `markSeen`, so it is worth a read. */
  touched: boolean;
  touches: number;
}

/** The body as it stands on GitHub. Every later edit of the issue goes through this too. */
export function markedBody(key: string, markdown: string): string {
  return `${markerOf(key)}\n\n${markdown}`.trimEnd();
}

/** The issue that was opened for a key, from the store alone. */
export async function knownOwnIssue(scope: Scope, key: string): Promise<OwnIssue | null> {
  const stored = await findOwnIssue(scope.db, { repository_id: scope.repository.id, key });
  if (stored === null || stored.number === null || stored.node_id === null || stored.url === null) {
    return null;
  }
  const { number, node_id, url, touches, touches_seen } = stored;
  return { key, number, node_id, url, touches, touched: touches > touches_seen };
}

/**
 * Opens an issue exactly once for its key. The intent is stored first, so after a lost reply or a
 * crash the issue is looked for. `created` says that it has the given body as of this call.
 */
export function ensureOwnIssue(
  scope: Scope,
  wanted: WantedIssue,
): Promise<OwnIssue & { created: boolean }> {
  const { key, title, body, labels } = wanted;
  const id = { repository_id: scope.repository.id, key };
  return withLock(scope.db, `own-issue:${id.repository_id}:${key}`, async () => {
    const known = await knownOwnIssue(scope, key);
    if (known !== null) {
      return { ...known, created: false };
    }
    const found = await findOrIntend(scope, wanted);
    const address =
      found ?? (await createIssue(scope.api, { title, body: markedBody(key, body), labels }));
    await updateOwnIssue(scope.db, id, address);
    return { ...address, key, touched: false, touches: 0, created: found === null };
  });
}

/** Finds the issue of an intent whose outcome is unknown, and opens none. */
export async function recoverOwnIssue(scope: Scope, key: string): Promise<OwnIssue | null> {
  const id = { repository_id: scope.repository.id, key };
  const intent = await findOwnIssue(scope.db, id);
  const found = intent?.number === null ? await lookFor(scope, key, intent.intended_at) : null;
  if (found !== null) {
    await updateOwnIssue(scope.db, id, found);
  }
  return knownOwnIssue(scope, key);
}

/** Call it once the issue is dealt with, with the value that was taken before it was read. */
export function markSeen(scope: Scope, { key, touches }: OwnIssue): Promise<void> {
  const id = { repository_id: scope.repository.id, key };
  return updateOwnIssue(scope.db, id, { touches_seen: touches });
}

/** For an issue that was deleted or transferred: the next `ensureOwnIssue` opens another. */
export function forgetOwnIssue(scope: Scope, key: string): Promise<void> {
  return deleteOwnIssue(scope.db, { repository_id: scope.repository.id, key });
}

function markerOf(key: string): string {
  return `<!-- proofgate:issue ${key} -->`;
}

async function findOrIntend(scope: Scope, wanted: WantedIssue): Promise<IssueAddress | null> {
  const { key, owner, adoptSince } = wanted;
  const id = { repository_id: scope.repository.id, key };
  const intent = await findOwnIssue(scope.db, id);
  if (intent === null) {
    await intendOwnIssue(scope.db, { ...id, owner, intended_at: scope.now() });
  }
  const from = adoptSince ?? intent?.intended_at;
  return from === undefined ? null : lookFor(scope, key, from);
}

async function lookFor(scope: Scope, key: string, from: string): Promise<IssueAddress | null> {
  const since = safelyBefore(from);
  const author = await scope.botLogin();
  return findMarkedIssue(scope.api, { author, since, marker: markerOf(key) });
}
