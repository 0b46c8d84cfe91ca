import { findSecrets } from "../../../model/secrets.js";
import type { Invocation } from "../shell/invocation.js";

/** The kind of the first credential that is typed out in these words. */
export function credentialIn(words: readonly string[]): string | undefined {
  return findSecrets(words.join(" "), { allow: [], patterns: [] })[0]?.rule;
}

/** For a command that keeps its arguments in a file of settings, as `git config` does. */
export function judgeSetting(call: Invocation): void {
  const kind = credentialIn(call.words);
  if (kind !== undefined) {
    call.stop("secrets", `It writes a credential (${kind}) into a file of settings.`);
  }
}
