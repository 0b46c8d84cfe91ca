import type { SecretsPolicy } from "../../../model/config/gate.js";
import type { Diff } from "../../../model/gate/change.js";
import type { Proposal } from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { compileGlobs } from "../../../model/glob.js";
import { sortedSet } from "../order.js";
import { reason } from "../reasons.js";
import { listOf, quote, sentence } from "../words.js";

export function listingReasons(diff: Diff, baseRef: string): Reason[] {
  if (diff.merge_base === null) {
    const message = `The branch shares no history with ${quote(baseRef)}, so its change can't be worked out.`;
    return [
      reason("diff_unknown", "history", message, `Rebase the branch onto ${quote(baseRef)}.`),
    ];
  }
  if (diff.unlisted !== null) {
    const message = `Not every changed file could be listed: ${sentence(diff.unlisted)}`;
    return [reason("diff_unknown", "files", message)];
  }
  return [];
}

export function secretReasons(diff: Diff, policy: SecretsPolicy): Reason[] {
  const isExempt = compileGlobs(policy.allow);
  const reasons = diff.secrets
    .filter(({ path }) => !isExempt(path))
    .map(({ path, line, rule }) =>
      reason(
        "secret_in_diff",
        `${path}:${line}`,
        `Line ${line} of ${quote(path)} holds a credential (${quote(rule)}).`,
        "Revoke the credential, take it out of the branch's history, and push. If it is not a real one, first add the file to `secrets.allow` in another pull request.",
      ),
    );
  const unread = sortedSet(diff.unread_paths.filter((path) => !isExempt(path)));
  if (unread.length > 0) {
    reasons.push(
      reason(
        "diff_unknown",
        "content",
        `${listOf(unread.map(quote))} could not be searched for credentials.`,
        "Split the change into smaller pull requests. If one file is too large to read, first add it to `secrets.allow` in another pull request.",
      ),
    );
  }
  return reasons;
}

export function configReasons(proposal: Proposal | null): Reason[] {
  return (proposal?.errors ?? []).map(({ file, line, message }) => {
    const place = line === null ? file : `${file}:${line}`;
    return reason(
      "config_invalid",
      place,
      `${quote(place)} is not valid: ${sentence(message)}`,
      `Mend ${quote(file)} and push. \`proofgate validate\` checks it on your machine.`,
    );
  });
}
