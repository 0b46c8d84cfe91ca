import type { Frontier, StatusChange } from "../../model/frontier.js";
import type { Status } from "../../model/status.js";
import type { KeptStatus } from "./facts.js";

export interface History {
  /** Since when an endpoint, or with null its project, has had this status. */
  since(projectId: string, endpointId: string | null, status: Status): string | null;
  firstSeen(projectId: string): string | null;
}

function keyOf(of: Pick<KeptStatus, "project_id" | "endpoint_id">): string {
  return JSON.stringify([of.project_id, of.endpoint_id]);
}

export function historyOf(kept: readonly KeptStatus[] | null, now: string): History {
  const rows = new Map(kept?.map((row) => [keyOf(row), row]));
  return {
    since(project_id, endpoint_id, status) {
      const row = rows.get(keyOf({ project_id, endpoint_id }));
      return kept && (row?.status === status ? row.since : now);
    },
    firstSeen(project_id) {
      const row = rows.get(keyOf({ project_id, endpoint_id: null }));
      return kept && (row?.first_seen_at ?? now);
    },
  };
}

/** What differs from the record: in status, or only in its reason. Null is a frontier that is gone. */
export function changesSince(
  kept: readonly KeptStatus[],
  frontier: Frontier | null,
  at: string,
): StatusChange[] {
  const before = new Map(kept.map((row) => [keyOf(row), row]));
  const present = (frontier?.projects ?? []).flatMap(({ project_id, endpoints }) => {
    const rows = endpoints.map(({ endpoint_id, status, reasons, evidence, broken_by }) => ({
      project_id,
      endpoint_id,
      to_status: status,
      commit: broken_by?.commit ?? evidence?.commit_hash ?? null,
      reason: reasons[0]?.message ?? null,
    }));
    // A project stands as its worst endpoint does.
    return [...rows, ...rows.slice(0, 1).map((worst) => ({ ...worst, endpoint_id: null }))];
  });

  const changes: StatusChange[] = [];
  for (const row of present) {
    const old = before.get(keyOf(row));
    before.delete(keyOf(row));
    if (old?.status !== row.to_status || old.reason !== row.reason) {
      changes.push({ ...row, from_status: old?.status ?? null, at });
    }
  }
  for (const { project_id, endpoint_id, status: from_status } of before.values()) {
    const gone = { to_status: null, commit: null, reason: null };
    changes.push({ project_id, endpoint_id, from_status, at, ...gone });
  }
  return changes;
}

/** When the frontier next changes with no event: evidence grows old, or a check-in falls due. */
export function nextChange({ projects, timestamp }: Frontier): string | null {
  const times = projects.flatMap(({ cadence, endpoints }) => [
    ...(cadence.changes_at === null ? [] : [Date.parse(cadence.changes_at)]),
    ...endpoints.flatMap(({ fresh_until }) => (fresh_until ? Date.parse(fresh_until) + 1000 : [])),
  ]);
  const ahead = times.filter((time) => time > Date.parse(timestamp));
  return ahead.length === 0 ? null : new Date(Math.min(...ahead)).toISOString();
}
