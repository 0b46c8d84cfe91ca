import type { Signal } from "../../../model/proposals/proposal.js";
import type { History } from "../history.js";
import { agentSignals } from "./agents.js";
import { flakySignals, runbookSignals, slowSignals } from "./endpoints.js";
import { failureSignals } from "./failures.js";
import { hotSpotSignals, staleSignals } from "./neglect.js";
import { qualitySignals } from "./quality.js";
import { reportSignals } from "./reports.js";
import { scheduledSignals } from "./scheduled.js";

const FINDERS = [
  scheduledSignals,
  reportSignals,
  flakySignals,
  failureSignals,
  qualitySignals,
  slowSignals,
  agentSignals,
  runbookSignals,
  hotSpotSignals,
  staleSignals,
];

/** One for each key. */
export function findSignals(history: History): Signal[] {
  const found = FINDERS.flatMap((find) => find(history));
  return [...new Map(found.map((signal) => [signal.key, signal])).values()];
}

/** It does not wait for the weekly issue. */
export function isPressing({ family, severity }: Signal): boolean {
  return family === "scheduled" || severity === "critical";
}
