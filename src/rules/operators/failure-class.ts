import type { FailureClass } from "../../model/failure.js";
import type { Execution } from "../../model/observation.js";
import type { StatusReason } from "../../model/status.js";

export interface FailureFacts extends Pick<Execution, "ending" | "exit_code" | "signal" | "http"> {
  reasons: readonly StatusReason[];
  log: string;
  /** It passed on this same tree, and fails often. */
  flaky: boolean;
}

/** 124 is `timeout`'s own, and 137 is a shell's word for SIGKILL, which the kernel sends for memory. */
const BY_EXIT_CODE = new Map<number | null, FailureClass>([
  [124, "timeout"],
  [126, "dependency_missing"],
  [127, "dependency_missing"],
  [137, "oom"],
]);

const IN_THE_LOG: [FailureClass, RegExp][] = [
  [
    "oom",
    /out of memory|OutOfMemoryError|\bMemoryError\b|\bENOMEM\b|cannot allocate memory|\bOOM[- ]?Kill|std::bad_alloc/i,
  ],
  [
    "infra",
    /\b(?:ECONNRESET|ECONNREFUSED|ETIMEDOUT|EAI_AGAIN|ENOTFOUND|ENETUNREACH|EHOSTUNREACH|ENOSPC)\b|no space left on device|could not resolve host|temporary failure (?:in name resolution|resolving)|network is unreachable|connection (?:reset|refused|timed out)|socket hang up|TLS handshake timeout|\b(?:429 Too Many Requests|502 Bad Gateway|503 Service Unavailable|504 Gateway Time-?out)|rate limit exceeded|runner has received a shutdown signal/i,
  ],
  [
    "dependency_missing",
    /command not found|cannot find (?:module|package)|MODULE_NOT_FOUND|ModuleNotFoundError|no module named|\bImportError\b|no matching distribution|no required module provides|error while loading shared libraries|ClassNotFoundException|could not resolve dependenc/i,
  ],
  [
    "scope_policy",
    /\bscope_(?:violation|forbidden)\b|resource not accessible by integration|permission denied|operation not permitted|\b(?:EACCES|EPERM|403 Forbidden)\b|(?:blocked|denied|forbidden) by policy/i,
  ],
];

const INVALID =
  /\bassert(?:ion)?|\bexpected\b|validation|\binvalid\b|^\s{0,20}(?:not ok|FAIL(?:ED)?\b|--- FAIL)|\b[1-9]\d{0,8} (?:tests? )?fail(?:ed|ing|ures?)\b|\btests? failed|\berror TS\d|SyntaxError/im;

/** How a check ended goes first, then what its log says, then its history. */
export function classifyFailure(facts: FailureFacts): FailureClass {
  const { ending, exit_code, signal, http, reasons, log } = facts;
  if (ending === "timed_out") {
    return "timeout";
  }
  if (signal === "SIGKILL") {
    return "oom";
  }
  // A check that succeeded, or an address that answered, failed on its content whatever it printed.
  const ranWell = exit_code === 0 || http !== null;
  const words = [log, ...reasons.map(({ message }) => message)].join("\n");
  const logged = IN_THE_LOG.find(([, pattern]) => pattern.test(words))?.[0];
  const known = ranWell ? undefined : (BY_EXIT_CODE.get(exit_code) ?? logged);
  if (known !== undefined) {
    return known;
  }
  if (facts.flaky) {
    return "flaky_test";
  }
  const failedGate = reasons.some(({ code }) => code === "content_invalid");
  return ranWell || failedGate || INVALID.test(log) ? "validation_failure" : "unknown";
}

export function isWorthRetrying(failure: FailureClass | undefined): failure is FailureClass {
  return failure === "infra" || failure === "flaky_test";
}
