import { ensureCheck, type WantedCheck } from "../../github/write/checks.js";
import { type CheckOutput, checkOutput } from "../../markdown/gate/check-output.js";
import type { Decision } from "../../model/gate/decision.js";
import type { LedgerHead } from "../../model/ledger.js";
import type { Annotation } from "../../model/result.js";
import type { CommitChecks } from "../../model/thread.js";
import { checkState } from "../../rules/gate/check.js";
import type { Scope } from "../scope.js";

/** Which check run, and what it leads to. */
export interface CheckPlace {
  name: string;
  subject: string;
  details_url: string | null;
  checks: Pick<CommitChecks, "commit" | "own">;
}

export function publishVerdict(
  scope: Scope,
  place: CheckPlace,
  { decision, entry }: { decision: Decision; entry: LedgerHead },
  annotations: Annotation[],
): Promise<void> {
  const output = checkOutput(decision, { ledger_head: entry, comment_url: null });
  const page = `/repos/${scope.repository.full_name}/decisions/${entry.sequence}`;
  const details_url = scope.publicUrl ? scope.publicUrl + page : place.details_url;
  return write(
    scope,
    { ...place, details_url },
    { ...checkState(decision), ...output, annotations },
  );
}

/** For a commit that has no verdict. It never passes. */
export function publishUnpassed(
  scope: Scope,
  place: CheckPlace,
  output: CheckOutput,
): Promise<void> {
  const state = { status: "completed", conclusion: "action_required" } as const;
  return write(scope, place, { ...state, ...output, annotations: [] });
}

function write(
  scope: Scope,
  { name, subject, details_url, checks }: CheckPlace,
  content: Omit<WantedCheck, "name" | "commit" | "external_id" | "details_url">,
): Promise<void> {
  const wanted = { ...content, name, commit: checks.commit, external_id: subject, details_url };
  return ensureCheck(
    scope.api,
    wanted,
    checks.own.find((check) => check.name === name),
  );
}
