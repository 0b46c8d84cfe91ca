/** GitHub's timestamps have whole seconds, and the App's clock may be a few off. */
const MARGIN_MS = 5_000;

/**
 * The `updated_at` to remember a thread by, or null when the read came so soon after it that a later
 * change could bear the same stamp. The next sweep then reads the thread once more.
 */
export function seenUpdate(updatedAt: string, readAt: string): string | null {
  return Date.parse(readAt) - Date.parse(updatedAt) >= MARGIN_MS ? updatedAt : null;
}
