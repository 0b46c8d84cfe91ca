import { describeConfigError } from "../../model/config/error.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import { isActive, type Project } from "../../model/config/project.js";
import { isElsewhere } from "../../model/config/values.js";
import type { Frontier, Move, ProjectRecord } from "../../model/frontier.js";
import { WORST_FIRST, worstStatus } from "../../model/status.js";
import { cadenceOf } from "./cadence.js";
import { dayOf } from "./days.js";
import { dependencyCycles } from "./dependencies.js";
import { endpointStanding, worstEndpointFirst } from "./endpoint.js";
import { type FrontierFacts, NOTHING_KNOWN } from "./facts.js";
import { type History, historyOf } from "./history.js";
import { atDesk, type Candidate, rankMoves, unitCandidates } from "./moves.js";
import { projectMove, type Situation } from "./project-move.js";
import { failureOf, scheduleNotice } from "./schedules.js";
import { wavesOf } from "./waves.js";

/** The frontier, from evidence and the time alone. */
export function computeFrontier(facts: FrontierFacts): Frontier {
  const { config, place, units, now } = facts;
  const history = historyOf(facts.kept, now);
  const judged = config.projects
    .filter(({ state }) => isActive(state))
    .map((project) => judgeProject(project, facts, history));

  const catchingUp = new Set<string | null>(
    judged.filter(({ record }) => record.cadence.state === "catch_up").map(idOf),
  );
  const work = unitCandidates(units).filter(({ draft }) => !catchingUp.has(draft.project_id));
  const records = judged.map(({ record }) => record);
  const ranked = rankMoves([...judged.map(({ candidate }) => candidate), ...work], config);
  const endpoints = new Map(records.map((record) => [record.project_id, record.endpoints]));
  const moves = place
    ? ranked
    : ranked.map((move) => atDesk(move, endpoints.get(move.project_id ?? "") ?? []));
  const projects = worstProjectFirst(records, moves);
  const cycles = dependencyCycles(units);
  const failed_schedules = facts.scheduled_runs.flatMap(failureOf);
  return {
    repository: place?.repository ?? null,
    url: place?.url ?? null,
    branch: place?.branch ?? null,
    timestamp: now,
    timezone: config.timezone,
    status: worstStatus(projects.map(({ derived_status }) => derived_status)),
    projects,
    resting: config.projects
      .filter(({ state }) => !isActive(state))
      .map(({ project_id, title, state }) => ({ project_id, title, state })),
    moves,
    units,
    wip: {
      cap: config.governance.wip_cap,
      active: units.filter(({ state }) => state === "active").length,
      waiting: units.filter(({ waiting_on_wip_cap }) => waiting_on_wip_cap).length,
    },
    waves: activeWaves(facts, moves),
    cycles,
    failed_schedules,
    config_errors: facts.config_errors,
    notices: [
      ...configNotices(facts),
      ...failed_schedules.map(scheduleNotice),
      ...cycles.map(cycleNotice),
    ],
  };
}

type Unranked = Omit<ProjectRecord, "next_pointer">;

interface Judged {
  record: Unranked;
  candidate: Candidate;
}

function idOf({ record }: Judged): string {
  return record.project_id;
}

function judgeProject(project: Project, facts: FrontierFacts, history: History): Judged {
  const { project_id, title, state } = project;
  const { config, now } = facts;
  const endpoints = activeEndpoints({ ...config, projects: [project] })
    .map((target) => {
      const id = target.endpoint.endpoint_id;
      const standing = endpointStanding(target, facts.endpoints.get(id) ?? NOTHING_KNOWN, now);
      return { ...standing, since: history.since(project_id, id, standing.status) };
    })
    .sort(worstEndpointFirst);
  const cadence = cadenceOf(project.cadence, {
    last_checkin: facts.check_ins.get(project_id) ?? null,
    first_seen_at: history.firstSeen(project_id) ?? facts.check_ins.get(project_id) ?? now,
    now,
  });
  const mode = project.cadence.default_mode ?? project.default_mode ?? "TOOLSMITH";
  const due_day = dayOf(cadence.next_checkin_due, config.timezone);
  const situation = { project, mode, endpoints, cadence, due_day };
  const draft = projectMove(situation);
  const derived_status = worstStatus(endpoints.map(({ status }) => status));
  const since = history.since(project_id, null, derived_status);
  const record: Unranked = {
    project_id,
    title,
    state,
    derived_status,
    endpoint_statuses: Object.fromEntries(endpoints.map((each) => [each.endpoint_id, each.status])),
    timestamp: now,
    evidence_links: endpoints.flatMap(({ evidence }) => evidence ?? []),
    notes: notesOn(situation),
    since,
    mode,
    endpoints,
    cadence,
  };
  const waitedSince = draft.endpoint_id ? (since ?? now) : cadence.next_checkin_due;
  const isCritical = derived_status !== "PASS" && endpoints[0]?.severity === "critical";
  const priority = isCritical ? "high" : "normal";
  return { record, candidate: { draft, unblocks: 0, priority, since: waitedSince } };
}

function pointerOf({ endpoint_id, action, command }: Move): string {
  return [endpoint_id && `${endpoint_id}:`, action, command].filter(Boolean).join(" ");
}

function notesOn({ project, endpoints, cadence, due_day }: Situation): string[] {
  const faults = endpoints.flatMap(({ endpoint_id, reasons, lost_run }) =>
    [...reasons.map(({ message }) => message), ...(lost_run ? [lost_run] : [])].map(
      (message) => `${endpoint_id}: ${message}`,
    ),
  );
  if (cadence.state === "on_track") {
    return faults;
  }
  const { overdue_behavior, reentry_protocol } = project.cadence;
  const advice = cadence.state === "due" ? [] : [overdue_behavior, reentry_protocol];
  return [
    ...faults,
    `Its check-in was due on ${due_day}.`,
    ...advice.flatMap((text) => text ?? []),
  ];
}

/** By status, and then as their moves are ranked. */
function worstProjectFirst(records: readonly Unranked[], moves: readonly Move[]): ProjectRecord[] {
  const byId = new Map(records.map((record) => [record.project_id, record]));
  return moves
    .flatMap((move) => {
      const record = move.unit === null ? byId.get(move.project_id ?? "") : undefined;
      return record ? [{ ...record, next_pointer: pointerOf(move) }] : [];
    })
    .sort((a, b) => WORST_FIRST.indexOf(a.derived_status) - WORST_FIRST.indexOf(b.derived_status));
}

/** A unit with no scope lock may touch all of its project, or with no project, anything. */
function activeWaves({ config, units }: FrontierFacts, moves: readonly Move[]): number[][] {
  const scopes = new Map(units.map(({ number, scope }) => [number, scope]));
  const paths = new Map<string | null, string[]>(
    config.projects.map(({ project_id, repo_paths }) => [
      project_id,
      repo_paths.filter((path) => !isElsewhere(path)),
    ]),
  );
  return wavesOf(
    moves.flatMap(({ unit: number, project_id }) => {
      if (number === null) {
        return [];
      }
      const own = scopes.get(number) ?? [];
      return [{ number, globs: own.length > 0 ? own : (paths.get(project_id) ?? ["**"]) }];
    }),
  );
}

function configNotices({ config_errors: [first] }: FrontierFacts): string[] {
  const notice = "The configuration is invalid, so the last valid one stays in force.";
  return first === undefined ? [] : [`${notice} ${describeConfigError(first)}`];
}

function cycleNotice(cycle: readonly number[]): string {
  const ring = [...cycle, cycle[0]].map((number) => `#${number}`).join(" → ");
  return `These units wait on each other, so none can start: ${ring}.`;
}
