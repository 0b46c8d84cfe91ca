import { MINUTE_MS } from "../../model/config/duration.js";
import type { CheckMethod, Endpoint } from "../../model/config/endpoint.js";
import type { Execution } from "../../model/observation.js";
import type { StatusReason, StatusReasonCode } from "../../model/status.js";
import { timeSpan } from "./wording.js";

/** The exit codes by which bash says that it could not start a command. */
const NOT_RUNNABLE = new Map([
  [126, "A command of the check is not executable (exit code 126)."],
  [127, "A command of the check was not found (exit code 127)."],
]);

/** The status rows that follow from how the check itself went. */
export function executionReasons(endpoint: Endpoint, execution: Execution): StatusReason[] {
  const method = endpoint.check_method;
  if (method === null) {
    return reason("not_runnable", "The endpoint has no check_method, so nothing can prove it.");
  }
  if (typeof method !== "string" && "manual" in method) {
    return reason("no_evidence", "Not run: a person proves this endpoint, with /evidence.");
  }
  if (typeof method !== "string" && "github_check" in method) {
    const name = JSON.stringify(method.github_check);
    return reason("no_evidence", `Not run: the check ${name} on GitHub proves this endpoint.`);
  }
  switch (execution.ending) {
    case "not_started":
      return reason("not_runnable", execution.problem ?? "The check did not start.");
    case "interrupted":
      return reason("check_failed", "The run was interrupted before the check finished.");
    case "timed_out": {
      const timebox = timeSpan(endpoint.timebox_minutes * MINUTE_MS);
      return reason("timeout", `The check was stopped when its timebox of ${timebox} ran out.`);
    }
    case "finished":
      return typeof method === "string"
        ? exitReasons(endpoint, execution)
        : replyReasons(method, execution);
  }
}

function exitReasons(endpoint: Endpoint, { exit_code, signal }: Execution): StatusReason[] {
  if (signal !== null || exit_code === null) {
    return reason("check_failed", `The check was ended by ${signal ?? "an unknown cause"}.`);
  }
  if (exit_code === 0) {
    return [];
  }
  if (endpoint.warn_exit_codes.includes(exit_code)) {
    return reason(
      "check_warned",
      `The check exited with code ${exit_code}, which means a warning.`,
    );
  }
  const notRunnable = NOT_RUNNABLE.get(exit_code);
  return notRunnable === undefined
    ? reason("check_failed", `The check failed with exit code ${exit_code}.`)
    : reason("not_runnable", notRunnable);
}

function replyReasons(
  { status, contains }: Extract<CheckMethod, { http: string }>,
  { http, problem }: Execution,
): StatusReason[] {
  if (http === null) {
    return reason("check_failed", problem ?? "The address gave no answer.");
  }
  if (http.status !== status) {
    return reason(
      "check_failed",
      `The address answered with status ${http.status}, not ${status}.`,
    );
  }
  return contains === null || http.texts_found.includes(contains)
    ? []
    : reason("check_failed", `The answer does not contain ${JSON.stringify(contains)}.`);
}

function reason(code: StatusReasonCode, message: string): StatusReason[] {
  return [{ code, message }];
}
