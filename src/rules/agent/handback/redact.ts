import type { SecretsPolicy } from "../../../model/config/gate.js";
import type { Manifest } from "../../../model/manifest.js";
import { findSecrets, redact } from "../../../model/secrets.js";

/** The Action redacts an agent's words, but the ledger and the cards can't rest on that. */
export function withoutSecrets(manifest: Manifest, policy: SecretsPolicy): Manifest {
  const { handback } = manifest.predicate;
  if (handback === undefined) {
    return manifest;
  }
  const hidden = (text: string | null): string | null => text && redact(text, policy);
  const { result, answer, problem, skipped, guard, change } = handback;
  const files = change.files.map(({ before, after }) => ({
    before: before && { ...before, path: withoutCredential(before.path, policy) },
    after: after && { ...after, path: withoutCredential(after.path, policy) },
  }));
  const words = {
    change: { ...change, files },
    result: hidden(result),
    answer: hidden(answer),
    problem: hidden(problem),
    skipped: skipped.map(({ agent, reason }) => ({ agent, reason: redact(reason, policy) })),
    guard: {
      ...guard,
      first_denials: guard.first_denials.map((denial) => ({
        ...denial,
        call: hidden(denial.call),
      })),
    },
  };
  return { ...manifest, predicate: { ...manifest.predicate, handback: { ...handback, ...words } } };
}

/** For a path: `redact` also hides what only looks like a secret, and that would change its meaning. */
export function withoutCredential(path: string, policy: SecretsPolicy): string {
  return findSecrets(path, policy).length > 0 ? redact(path, policy) : path;
}
