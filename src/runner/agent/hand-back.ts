import type { LogEntry } from "../../guard/state/log.js";
import { type AgentChange, GUARD_LOG_PATH, type Handback } from "../../model/agent/handback.js";
import { captureChange } from "./change/capture.js";
import { ANSWER_TOO_LONG, type Ending, endingOf } from "./ending.js";
import { guardedCalls } from "./guard.js";
import { RESULT_BYTES, readResultFile } from "./leavings.js";
import type { Session } from "./session.js";
import type { Job, Site } from "./site.js";
import { storeFile } from "./store-file.js";

const DENIALS_SHOWN = 10;
const NO_CHANGE: AgentChange = { files: [], refusal: null };

/** A handback, less what is known only once the whole chain has been tried. */
export type Outcome = Omit<Handback, "skipped" | "log" | "guard"> & { calls: LogEntry[] };

export function withoutAgent({ ending, problem }: Ending): Outcome {
  const nothing = { agent: null, result: null, answer: null, cost_usd: null, turns: null };
  return { ...nothing, ending, problem, change: NO_CHANGE, calls: [] };
}

/** Gathers what an agent left. Its words are redacted here, before any of them is cut. */
export async function outcomeOf(
  agent: string,
  session: Session,
  { task, workspace, keys }: Job,
  { root, baseline, evidence }: Site & { evidence: string },
): Promise<Outcome> {
  const { report } = session;
  const safe = (text: string): string => workspace.clean(storable(text));
  const calls = guardedCalls(root);
  const complaint = safe(report.error ?? session.errors).trim();
  const ended = endingOf(task, { ...session, complaint, guardedCalls: calls.length });

  const isReadOnly = task.operator !== "Implement";
  const file = readResultFile(root);
  const answer = isReadOnly ? (file.text ?? report.lastMessage) : null;
  const isTooLong = answer !== null && answer.length > RESULT_BYTES;
  const problem = file.problem ?? (isTooLong ? ANSWER_TOO_LONG : null);
  const change =
    isReadOnly || ended.ending === "unguarded"
      ? NO_CHANGE
      : await captureChange(baseline, keys, evidence);
  const { refusal } = change;
  return {
    agent,
    ...(ended.ending === "finished" && problem !== null ? { ending: "failed", problem } : ended),
    result: file.text && safe(file.text),
    answer: answer === null || isTooLong ? null : safe(answer),
    change: { ...change, refusal: refusal && { ...refusal, message: safe(refusal.message) } },
    cost_usd: report.costUsd,
    turns: report.turns,
    calls,
  };
}

/** The guard has redacted its log, but knows only the keys that its host let it see. */
export function guardRecord(
  calls: readonly LogEntry[],
  clean: (text: string) => string,
  evidence: string,
): Handback["guard"] {
  const safe = (value: unknown): string | null =>
    typeof value === "string" ? clean(storable(value)) : null;
  const entries = calls.map(({ time, tool, call, verdict, rule, reason }) => ({
    time: safe(time),
    tool: safe(tool),
    call: safe(call),
    verdict: safe(verdict),
    rule: safe(rule),
    reason: safe(reason),
  }));
  const denied = entries.filter(({ verdict }) => verdict === "deny");
  const lines = entries.map((entry) => `${JSON.stringify(entry)}\n`);
  return {
    log: storeFile(evidence, GUARD_LOG_PATH, Buffer.from(lines.join(""))),
    calls: entries.length,
    denied: denied.length,
    first_denials: denied
      .slice(0, DENIALS_SHOWN)
      .map(({ tool, call, rule }) => ({ tool, call, rule })),
  };
}

/** PostgreSQL stores no zero character. */
function storable(text: string): string {
  return text.replaceAll("\0", "");
}
