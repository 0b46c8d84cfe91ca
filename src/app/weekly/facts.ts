import { z } from "zod";
import { commandRecordSchema } from "../../model/command-record.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { Frontier } from "../../model/frontier.js";
import { decisionSchema } from "../../model/gate/decision.js";
import { packetSchema } from "../../model/packet.js";
import { numberOf } from "../../model/subject.js";
import { flakyEndpoints } from "../../rules/operators/flaky.js";
import { eveOf, isoWeek } from "../../rules/weekly/calendar.js";
import type { Landed, Override, ReviewFacts, Ruling } from "../../rules/weekly/facts.js";
import { firstPeriodStart } from "../../rules/weekly/schedule.js";
import { agentSpend } from "../../store/brakes/spend.js";
import { projectStatusesAt, statusChanges } from "../../store/frontier/history.js";
import { findDecision } from "../../store/gate/decisions.js";
import { openPulls } from "../../store/gate/pulls.js";
import { groundsOf, ledgerHead } from "../../store/ledger.js";
import { opRunsSince } from "../../store/operators/op-runs.js";
import { recentTrials } from "../../store/operators/trials.js";
import {
  entriesOfKind,
  landingsSince,
  pullActivity,
  standingInputs,
} from "../../store/weekly/period.js";
import { evidenceMark, usageAfter } from "../../store/weekly/usage.js";
import { armedAt, latestWeek } from "../../store/weekly/weeks.js";
import { readFrontier } from "../frontier/read.js";
import { outcomesScored } from "../outcomes/read.js";
import type { Scope } from "../scope.js";
import { proposalFacts } from "./proposals.js";
import { workOnUnits } from "./unit-work.js";

const WEEKS_CHARTED = 8;

/** From the store alone. The period runs from the issue before, so downtime leaves no gap. */
export async function gatherFacts(
  scope: Scope,
  config: Config,
  week: string,
): Promise<ReviewFacts> {
  const { db, repository } = scope;
  const { id } = repository;
  const now = scope.now();
  const before = await latestWeek(db, id, { states: ["current", "past"], before: week });
  const since = before?.opened_at ?? firstPeriodStart(await armedAt(db, id), now);
  const frontier = await readFrontier(db, repository, now);
  const landed = await landedSince(scope, since);
  const verdicts = new Map((await openPulls(db, id)).map((pull) => [pull.number, pull.verdict]));
  const pulls = await pullActivity(db, id);
  const endpointIds = activeEndpoints(config).map(({ endpoint }) => endpoint.endpoint_id);
  const openUnits = (frontier?.units ?? []).filter(({ closed_at }) => closed_at === null);
  return {
    week,
    since,
    now,
    timezone: config.timezone,
    frontier,
    changes: await statusChanges(db, id, { from: since, until: now }),
    trend: await trendUpTo(scope, week, config.timezone, frontier),
    landed,
    overrides: await overridesSince(scope, since),
    open_pulls: pulls.map((pull) => ({ ...pull, verdict: verdicts.get(pull.number) ?? null })),
    unit_work: await workOnUnits(db, id, openUnits),
    open_packets: await openPackets(scope),
    flaky: flakyEndpoints(await recentTrials(db, id, endpointIds)),
    rulings: await rulingsOn(scope, [...verdicts.keys(), ...landed.flatMap((l) => l.pull ?? [])]),
    usage: await usageAfter(db, id, before?.evidence_mark ?? (await evidenceMark(db, id, since))),
    agent_spend: await agentSpend(db, id, { from: since, until: now }),
    proposals: await proposalFacts(scope, config, since),
    outcomes: await outcomesScored(db, id, { from: since, to: now }),
    op_runs: await opRunsSince(db, id, since),
    ledger_head: await ledgerHead(db, id),
  };
}

async function trendUpTo(
  { db, repository }: Scope,
  week: string,
  timezone: string,
  frontier: Frontier | null,
): Promise<ReviewFacts["trend"]> {
  const trend: ReviewFacts["trend"] = [];
  for (let back = WEEKS_CHARTED - 2; back >= 0; back--) {
    const end = eveOf(week, timezone, -back);
    const statuses = await projectStatusesAt(db, repository.id, end);
    trend.push({ week: isoWeek(end, timezone), statuses: [...statuses.values()] });
  }
  const statuses = (frontier?.projects ?? []).map(({ derived_status }) => derived_status);
  return [...trend, { week, statuses }];
}

async function landedSince({ db, repository }: Scope, since: string): Promise<Landed[]> {
  const landed: Landed[] = [];
  for (const landing of await landingsSince(db, repository.id, since)) {
    const stored = await findDecision(db, repository.id, `pull:${landing.pull}`, decisionSchema);
    const evidence = (stored?.decision.endpoints ?? []).flatMap((row) => {
      const { endpoint_id, run_url: url, result } = row;
      const status = result?.status ?? (row.state === "passed" ? "PASS" : null);
      return status === null || row.excused === "superseded" ? [] : [{ endpoint_id, status, url }];
    });
    landed.push({ ...landing, evidence });
  }
  return landed;
}

async function overridesSince({ db, repository }: Scope, since: string): Promise<Override[]> {
  const overrides: Override[] = [];
  for (const entry of await entriesOfKind(db, repository.id, "override", { since })) {
    const { command, post } = commandRecordSchema.parse((await groundsOf(db, entry)).input);
    const pull = numberOf(entry.subject);
    overrides.push({ pull, login: entry.actor, reason: command.argument, url: post.url });
  }
  return overrides;
}

async function openPackets({ db, repository }: Scope): Promise<ReviewFacts["open_packets"]> {
  const inputs = await standingInputs(db, repository.id, "packet_decision");
  return z
    .array(z.object({ packet: packetSchema }))
    .parse(inputs)
    .filter(({ packet }) => packet.open)
    .map(({ packet }) => ({ number: packet.number, symptom: packet.fields.symptom ?? null }));
}

async function rulingsOn({ db, repository }: Scope, pulls: readonly number[]): Promise<Ruling[]> {
  const subjects = pulls.map((number) => `pull:${number}`);
  const entries = await entriesOfKind(db, repository.id, "decision", { subjects });
  return entries.map(({ subject, at, reason_codes }) => {
    return { pull: numberOf(subject), at, reason_codes };
  });
}
