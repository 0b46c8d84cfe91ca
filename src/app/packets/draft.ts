import { compareCommits } from "../../github/read/git.js";
import type { PacketDraft } from "../../markdown/packet/body.js";
import type { ProjectEndpoint } from "../../model/config/lookup.js";
import type { Evidence } from "../../model/evidence.js";
import { evidenceHistory } from "../../store/gate/evidence.js";
import type { Scope } from "../scope.js";
import { reproOf } from "./repro.js";

const HISTORY_READ = 50;

/** Where a packet comes from. */
export interface Origin {
  /** The subject that it is filed under. */
  subject: string;
  /** The pull request or issue that it links to; null for the default branch. */
  number: number | null;
}

export interface Failure {
  target: ProjectEndpoint;
  /** The subject whose runs failed. */
  subject: string;
  /** Where to count commits from when the endpoint has never passed there. */
  base: string | null;
}

export function historyOf(scope: Scope, { subject, target }: Failure): Promise<Evidence[]> {
  const filter = { subject, endpoint_id: target.endpoint.endpoint_id, limit: HISTORY_READ };
  return evidenceHistory(scope.db, scope.repository.id, filter);
}

/** The part of a packet that the App can fill in, from the latest evidence that is not a PASS. */
export async function describeFailure(
  scope: Scope,
  failure: Failure,
): Promise<Pick<PacketDraft, "project_id" | "context" | "repro">> {
  const history = await historyOf(scope, failure);
  const failed = history.find(({ result }) => result?.status !== "PASS");
  const lastPass = history.find(
    ({ sequence, result }) => sequence < (failed?.sequence ?? 0) && result?.status === "PASS",
  );
  const since = lastPass?.commit ?? failure.base;
  const comparison = failed && since ? await compareCommits(scope.api, since, failed.commit) : null;
  return {
    project_id: failure.target.project_id,
    context: comparison?.commits ?? [],
    repro: failed ? reproOf(failure.target, failed) : null,
  };
}
