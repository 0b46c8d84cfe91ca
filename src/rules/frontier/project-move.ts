import type { Project } from "../../model/config/project.js";
import type { Cadence, EndpointStanding, Move } from "../../model/frontier.js";
import type { Mode } from "../../model/mode.js";
import type { StatusReasonCode } from "../../model/status.js";

/** A move, with the names of the operators that serve it, best first. */
export interface Draft extends Omit<Move, "operators"> {
  op_ids: string[];
  /** The endpoint that its operators run, where a machine can. */
  check: Pick<EndpointStanding, "endpoint_id" | "minutes"> | null;
  /** What it leaves, where that is not what its operator does. */
  leaves?: string;
}

export interface Situation {
  project: Project;
  mode: Mode;
  /** Worst first. */
  endpoints: readonly EndpointStanding[];
  cadence: Cadence;
  /** The date of its next check-in. */
  due_day: string;
}

type Remedy = Pick<Draft, "action" | "command" | "op_ids"> & Partial<Draft>;

/** What takes no longer than an operator's default timebox is cheap. */
const CHEAP_MINUTES = 15;
/** Evidence alone mends these. The others need a change. */
const LACKS_PROOF: readonly StatusReasonCode[] = ["no_evidence", "stale", "critical_unproven"];

const MISSING_PATHS: readonly StatusReasonCode[] = ["runbook_missing", "prerequisite_missing"];

/** A project's one best move. */
export function projectMove(situation: Situation): Draft {
  const { project, mode, endpoints, cadence } = situation;
  const base = {
    project_id: project.project_id,
    endpoint_id: null,
    unit: null,
    issue: null,
    mode,
    block: "MAINT",
    check: null,
  } as const;
  const isDue = cadence.state !== "on_track";
  const [worst] = endpoints;

  if (worst?.status === "FAIL") {
    const kind = isDue || worst.severity === "critical" ? "urgent_fail" : "fail";
    return { ...base, kind, mode: "CONTRACT", block: "FOCUS", ...about(worst), ...remedy(worst) };
  }
  if (cadence.state === "catch_up") {
    return { ...base, kind: "catch_up", ...catchUp(situation) };
  }
  if (worst?.status === "WARN") {
    const cheap = endpoints.find(isCheapWarning);
    const chosen = cheap ?? worst;
    return { ...base, kind: cheap ? "cheap_warn" : "warn", ...about(chosen), ...remedy(chosen) };
  }
  const check = cheapestCheck(endpoints);
  const checkIn = {
    ...base,
    block: project.cadence.preferred_block_type ?? "MAINT",
    op_ids: [(check && runnerOf(check)) ?? "FreshnessCheck"],
    check,
  };
  if (!isDue) {
    const action = `Check in by ${situation.due_day}.`;
    return { ...checkIn, kind: "upcoming", why: "It passes.", action, command: null };
  }
  const whenLate = cadence.state === "overdue" ? project.cadence.overdue_behavior : null;
  return {
    ...checkIn,
    kind: "check_in",
    why: `Its check-in is ${cadence.state}.`,
    action: whenLate ?? "Check in.",
    command: `/checkin ${project.project_id}`,
  };
}

function cheapestCheck(endpoints: readonly EndpointStanding[]): EndpointStanding | null {
  return endpoints.filter(runnerOf).sort((a, b) => a.minutes - b.minutes)[0] ?? null;
}

function about({ endpoint_id, reasons }: EndpointStanding): Pick<Draft, "endpoint_id" | "why"> {
  return { endpoint_id, why: `${endpoint_id}: ${reasons[0]?.message}` };
}

function lacksOnlyProof({ reasons }: EndpointStanding): boolean {
  return reasons.every(({ code }) => LACKS_PROOF.includes(code));
}

function isCheapWarning(endpoint: EndpointStanding): boolean {
  return (
    endpoint.status === "WARN" && lacksOnlyProof(endpoint) && endpoint.minutes <= CHEAP_MINUTES
  );
}

function runnerOf({ check_kind }: EndpointStanding): string | null {
  if (check_kind === "http") {
    return "RunLiveBounded";
  }
  return check_kind === "command" ? "RunSmoke" : null;
}

function remedy(endpoint: EndpointStanding): Remedy {
  const { endpoint_id, status, reasons, packet, broken_by } = endpoint;
  if (endpoint.check_kind === "none") {
    const action = "Give it a check_method in the configuration.";
    return { action, command: null, op_ids: ["RunSmoke"] };
  }
  // A missing path can wait until there is evidence.
  const graver = reasons.filter(({ code }) => !MISSING_PATHS.includes(code));
  if (graver.length > 0 && lacksOnlyProof({ ...endpoint, reasons: graver })) {
    return prove(endpoint);
  }
  if (reasons[0]?.code === "runbook_drift") {
    return {
      action: "Correct its runbook.",
      command: null,
      issue: packet,
      op_ids: ["DebugPacketCreate"],
    };
  }
  const runner = runnerOf(endpoint) ?? "FreshnessCheck";
  const check = cheapestCheck([endpoint]);
  if (reasons[0]?.code === "runbook_missing") {
    const command = `/run MachineRunbookSpec ${endpoint_id}`;
    const op_ids = ["MachineRunbookSpec", ...(check ? [runner] : [])];
    return { action: "Write its runbook.", mode: "SERVICE", command, op_ids, check };
  }
  if (status === "WARN") {
    return { action: "Mend what it warns of.", command: null, op_ids: [runner], check };
  }
  const bisect = broken_by === null && runner === "RunSmoke" ? ["MinimalReproExtraction"] : [];
  if (packet !== null) {
    const action = "Work its debug packet to a verified fix.";
    return { action, command: null, issue: packet, op_ids: [...bisect, runner], check };
  }
  return {
    action: "Open a debug packet.",
    command: check ? `/run DebugPacketCreate ${endpoint_id}` : `/debug-packet ${endpoint_id} fails`,
    op_ids: ["DebugPacketCreate", ...bisect, runner],
    check,
  };
}

function prove(endpoint: EndpointStanding): Remedy {
  const { endpoint_id, check_kind, lost_run, running } = endpoint;
  const runner = runnerOf(endpoint);
  if (runner === null) {
    const byHand = check_kind === "manual";
    return {
      action: byHand ? "Confirm it by hand." : "Run its CI job on the default branch.",
      command: byHand ? `/evidence ${endpoint_id}` : null,
      leaves: byHand ? "an attestation, with its trace links" : "a passing check on the tip",
      op_ids: ["FreshnessCheck"],
    };
  }
  return {
    action: running ? "Wait for the run that is under way." : (lost_run ?? "Run it."),
    command: running ? null : `/run ${endpoint_id}`,
    op_ids: [runner, "FreshnessCheck"],
    check: endpoint,
  };
}

/** Never a backlog: one cheap operator, and one next pointer. */
function catchUp({ project, endpoints }: Situation): Remedy & Pick<Draft, "why"> {
  const unproven = cheapestCheck(endpoints.filter(isCheapWarning));
  const check = unproven ?? cheapestCheck(endpoints);
  const op_id = (unproven === null && check && runnerOf(check)) || "FreshnessCheck";
  return {
    why: "It has missed more than two check-ins.",
    action: project.cadence.reentry_protocol ?? "Catch up: refresh it, then pick one next step.",
    command: check ? `/run ${op_id} ${check.endpoint_id}` : `/checkin ${project.project_id}`,
    op_ids: [op_id],
    check,
  };
}
