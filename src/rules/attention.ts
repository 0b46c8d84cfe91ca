import type { ConfigError } from "../model/config/error.js";
import type { ProjectRecord } from "../model/frontier.js";
import { ATTENTION_CODES, type Attention, type PullStatus } from "../model/repository-status.js";
import { type AgentFacts, agentAttention } from "./brakes/attention.js";
import { dayOf } from "./frontier/days.js";

export interface AttentionFacts {
  removed: boolean;
  configured: boolean;
  config_errors: readonly ConfigError[];
  timezone: string;
  projects: readonly ProjectRecord[];
  pulls: readonly PullStatus[];
  parked: readonly { subject: string; last_error: string | null }[];
  /** Left out where there are none. */
  agents?: AgentFacts | null;
}

/** What will not get better by waiting, most pressing first. */
export function attentionOf(facts: AttentionFacts): Attention[] {
  const all = [
    ...ofRepository(facts),
    ...facts.parked.map(ofParkedJob),
    ...facts.projects.flatMap((project) => ofProject(project, facts.timezone)),
    ...facts.pulls.flatMap(ofPull),
    ...(facts.agents ? agentAttention(facts.agents) : []),
  ];
  return all.sort((a, b) => ATTENTION_CODES.indexOf(a.code) - ATTENTION_CODES.indexOf(b.code));
}

function ofRepository({
  removed,
  configured,
  config_errors: [error],
}: AttentionFacts): Attention[] {
  if (removed) {
    const message = "The App is no longer on this repository, so this is its last known state.";
    return [{ code: "app_removed", subject: null, message, next_step: "Install the App again." }];
  }
  if (error !== undefined) {
    const message = `The default branch's configuration is invalid: ${error.message}`;
    const next_step = "Run `proofgate validate`, and merge the fix.";
    return [{ code: "config_invalid", subject: null, message, next_step }];
  }
  if (!configured) {
    const message = "The default branch has no .github/proofgate.yml.";
    const next_step = "Run `proofgate init`, and merge what it writes.";
    return [{ code: "not_configured", subject: null, message, next_step }];
  }
  return [];
}

function ofParkedJob({ subject, last_error }: AttentionFacts["parked"][number]): Attention {
  const message = `Its job keeps failing: ${last_error ?? "no error was kept"}`;
  return { code: "job_parked", subject, message, next_step: "Mend the cause, and retry the job." };
}

function ofProject(project: ProjectRecord, timezone: string): Attention[] {
  const { project_id, endpoints, cadence, next_pointer: next_step } = project;
  const found: Attention[] = [];
  for (const { endpoint_id, status, reasons, lost_run, running } of endpoints) {
    const subject = `endpoint:${endpoint_id}`;
    if (status === "FAIL") {
      const message = reasons[0]?.message ?? "It fails.";
      found.push({ code: "endpoint_failing", subject, message, next_step });
    } else if (lost_run !== null && !running) {
      found.push({ code: "run_lost", subject, message: lost_run, next_step });
    }
  }
  if (cadence.state === "overdue" || cadence.state === "catch_up") {
    const message = `Its check-in was due on ${dayOf(cadence.next_checkin_due, timezone)}.`;
    found.push({ code: "check_in_overdue", subject: `project:${project_id}`, message, next_step });
  }
  return found;
}

/** A draft waits for its author by choice. */
function ofPull({ number, verdict, running, reason }: PullStatus): Attention[] {
  const isRejected = verdict === "REJECT";
  if (reason === null || reason.code === "draft" || (running && !isRejected)) {
    return [];
  }
  const code = isRejected ? "pull_rejected" : "pull_waiting";
  return [
    { code, subject: `pull:${number}`, message: reason.message, next_step: reason.next_step },
  ];
}
