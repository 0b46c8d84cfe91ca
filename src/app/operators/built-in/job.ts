import type { Config } from "../../../model/config/schema.js";
import type { Findings, OpRun } from "../../../model/op-run.js";
import type { Operator } from "../../../model/operator.js";
import type { DefaultBranch } from "../../../model/repository.js";
import { linkOf, NO_FINDINGS, soleAcceptance } from "../../../rules/operators/conclude.js";
import type { Scope } from "../../scope.js";

/** A run that the App carries out itself, and how the repository stands for it. */
export interface Job {
  run: OpRun;
  operator: Operator;
  config: Config | null;
  branch: DefaultBranch;
  repository_url: string;
}

/** The findings of a job that left an issue or a pull request. `path` is under the repository's address. */
export function opened(
  scope: Scope,
  { run, operator, repository_url }: Job,
  { name, path, number, detail }: { name: string; path: string; number: number; detail: string },
): Findings {
  const url = `${repository_url}/${path}`;
  const known = { source_ref: url, created_at: scope.now() };
  return {
    ...NO_FINDINGS,
    acceptance_results: soleAcceptance(operator, "PASS", detail),
    outputs: [{ name, value: `#${number}`, url, sha256: null }],
    evidence_links: [linkOf(run, { ...known, evidence_type: "operational" })],
  };
}
