import { decisionSchema } from "../../model/gate/decision.js";
import type { PullStatus, RepositoryStatus } from "../../model/repository-status.js";
import { attentionOf } from "../../rules/attention.js";
import { findBranch } from "../../store/frontier/branch.js";
import { findDecision } from "../../store/gate/decisions.js";
import { openPulls } from "../../store/gate/pulls.js";
import { lastValidConfig, type StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { openFrontier } from "../views/frontier.js";
import { type JobView, operationsView } from "../views/operations.js";
import { type AgentStanding, readAgents } from "./agents.js";

export type Standing = Omit<RepositoryStatus, "allowed_actions"> & {
  parked: JobView[];
  agents: AgentStanding | null;
};

/** From the store alone, so that watching it costs no call to GitHub. */
export async function readStatus(
  db: Db,
  repository: StoredRepository,
  now: string,
): Promise<Standing> {
  const frontier = await openFrontier(db, repository, now);
  const projects = frontier?.projects ?? [];
  const pulls = await pullStatuses(db, repository.id);
  const { parked } = await operationsView(db, { repository_ids: [repository.id] });
  const agents = await readAgents(db, repository.id, now);
  return {
    repository: repository.full_name,
    timestamp: now,
    status: frontier?.status ?? null,
    projects: projects.map((each) => ({
      project_id: each.project_id,
      status: each.derived_status,
    })),
    pulls,
    parked,
    agents,
    attention: attentionOf({
      removed: repository.removed,
      configured: frontier !== null || (await lastValidConfig(db, repository.id)) !== null,
      config_errors: (await findBranch(db, repository.id))?.config_errors ?? [],
      timezone: frontier?.timezone ?? "UTC",
      projects,
      pulls,
      parked,
      agents,
    }),
  };
}

async function pullStatuses(db: Db, repositoryId: number): Promise<PullStatus[]> {
  const statuses: PullStatus[] = [];
  for (const { number, url, head } of await openPulls(db, repositoryId)) {
    const stored = await findDecision(db, repositoryId, `pull:${number}`, decisionSchema);
    const { decision, entry } = (stored?.commit === head ? stored : null) ?? {};
    const first = decision?.reasons[0];
    statuses.push({
      number,
      url,
      head,
      verdict: decision?.verdict ?? null,
      sequence: entry?.sequence ?? null,
      running: decision?.running ?? false,
      reason: first
        ? { code: first.code, message: first.message, next_step: first.next_step }
        : null,
    });
  }
  return statuses;
}
