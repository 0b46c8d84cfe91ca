import { activeEndpoints } from "../../model/config/lookup.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import type { FrontierUnit } from "../../model/frontier.js";
import type { Repository } from "../../model/repository.js";
import { latest } from "../../model/time.js";
import { groupBy } from "../../rules/gate/order.js";
import {
  type History,
  type Neighbour,
  WINDOW_DAYS,
  type Work,
} from "../../rules/proposals/history.js";
import { REPEATED } from "../../rules/proposals/signals/failures.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { attemptsSince } from "../../store/agent/attempts.js";
import { findBranch } from "../../store/frontier/branch.js";
import { reportsSince } from "../../store/ingest/reports.js";
import { recentTrials } from "../../store/operators/trials.js";
import { oftenChanged } from "../../store/proposals/changed-files.js";
import { failuresSince, measuresSince } from "../../store/proposals/evidence.js";
import { neighboursOf } from "../../store/proposals/neighbours.js";
import { proposalTimers } from "../../store/proposals/schedules.js";
import { openPullsWithUnits } from "../../store/proposals/work.js";
import type { Db } from "../../store/tables.js";
import { workOnUnits } from "../weekly/unit-work.js";

/** Of errors, and again of findings. The rarer ones get their turn as these are mended. */
const REPORTS_WEIGHED = 50;

interface Known {
  config: Config;
  /** The open units that people wrote. */
  units: readonly FrontierUnit[];
  now: string;
}

/** From the store alone, and only as far back as a signal looks. */
export async function readHistory(
  db: Db,
  repository: Repository,
  { config, units, now }: Known,
): Promise<History> {
  const { id } = repository;
  const since = (kind: keyof typeof WINDOW_DAYS): string => daysBefore(now, WINDOW_DAYS[kind]);
  const targets = activeEndpoints(config);
  const endpointIds = targets.map(({ endpoint }) => endpoint.endpoint_id);
  const branch = await findBranch(db, id);
  const failures = await failuresSince(db, [id], since("failures"));
  const reports = groupBy(await reportsSince(db, id, since("reports")), ({ family }) => family);
  const timers = await proposalTimers(db, id);
  return {
    now,
    config,
    config_url: branch && `${branch.url}/blob/${encodeURI(branch.name)}/${CONFIG_PATHS[0]}`,
    trials: await recentTrials(db, id, endpointIds),
    measures: await measuresSince(db, id, targets, since("measures")),
    failures,
    neighbours:
      failures.length < REPEATED ? [] : await neighboursSince(db, repository, since("failures")),
    changes: await oftenChanged(db, id, since("changes")),
    absent_runbooks: (branch?.runbooks ?? []).flatMap(({ path, present }) =>
      present === false ? [path] : [],
    ),
    work: await openWork(db, id, units),
    attempts: config.agents === null ? [] : await attemptsSince(db, id, since("attempts")),
    reports: [...reports.values()].flatMap((ofFamily) => ofFamily.slice(0, REPORTS_WEIGHED)),
    due: timers.flatMap(({ key, fell_due_at: at }) => (at === null ? [] : [{ key, at }])),
  };
}

/** What a public repository's proposals say is public, so they rest on no private repository. */
async function neighboursSince(db: Db, own: Repository, since: string): Promise<Neighbour[]> {
  const others = (await neighboursOf(db, own)).filter((other) => own.private || !other.private);
  const ids = others.map(({ id }) => id);
  const failures = groupBy(await failuresSince(db, ids, since), (each) => `${each.repository_id}`);
  return others.map((other) => ({
    name: other.private ? null : other.full_name,
    failures: failures.get(`${other.id}`) ?? [],
  }));
}

/** A unit with an open pull request is as idle as that is, and is not counted a second time. */
async function openWork(db: Db, id: number, units: readonly FrontierUnit[]): Promise<Work[]> {
  const pulls = await openPullsWithUnits(db, id);
  const inHand = new Set(pulls.flatMap((pull) => pull.units));
  const free = units.filter(
    (unit) => !inHand.has(unit.number) && !unit.waiting_on_wip_cap && unit.blocked_by.length === 0,
  );
  const work = groupBy(await workOnUnits(db, id, free), ({ number }) => `${number}`);
  return [
    ...free.map(({ number, url, project_id, created_at }): Work => {
      const times = (work.get(`${number}`) ?? []).map(({ at }) => at);
      const active_at = latest([created_at, ...times]) ?? created_at;
      return { kind: "unit", number, url, project_id, active_at };
    }),
    ...pulls.map(({ number, url, activity_at }): Work => {
      return { kind: "pull", number, url, project_id: null, active_at: activity_at };
    }),
  ];
}
