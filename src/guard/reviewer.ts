import type { GuardSection } from "../model/config/guard.js";
import { parseLine } from "../model/json-lines.js";
import { isRecord } from "../rules/guard/calls/call.js";
import { NO_OPINION, type Ruling } from "../rules/guard/policy/decide.js";
import { ifWritable } from "./state/files.js";
import { readCache, writeState } from "./state/folder.js";

const CACHE = "reviews.json";
const ANSWERS_KEPT = 500;
const LONGEST_REASON = 500;
const ANSWER = /^\W*(?<word>allow|ask|deny)\b[\s*:.,-]*(?<reason>.*)/is;

/** Set for the reviewer, so that one which is itself a guarded agent starts no other. */
export const REVIEWING_VARIABLE = "PROOFGATE_REVIEWING";

export interface Review {
  reviewer: NonNullable<GuardSection["reviewer"]>;
  root: string;
  /** The call and the policy, in full. Only a digest of it is kept. */
  key: string;
  /** The call, redacted. */
  shown: object;
  env: NodeJS.ProcessEnv;
}

/** Its `allow` is no opinion: only the user's own rules can skip a prompt. */
export function review(request: Review): Ruling {
  // Node's heavier modules are loaded here, since most calls never need them.
  const { createHash } = process.getBuiltinModule("node:crypto");
  const digest = createHash("sha256").update(request.key).digest("hex");
  const kept = readCache(request.root, CACHE);
  const answers = isRecord(kept) ? kept : {};
  const known = answers[digest];
  const remembered = typeof known === "string" ? rulingIn(known) : null;
  if (remembered !== null) {
    return remembered;
  }

  const { output, failure } = run(request);
  const ruling = failure === null ? rulingIn(output) : null;
  if (ruling === null) {
    const cause = failure ?? "did not answer `allow`, `ask` or `deny`";
    const reason = `The reviewer ${cause}. Ask a person, who can check \`guard.reviewer\`.`;
    return { verdict: "ask", rule: "reviewer", reason };
  }
  const answer = ruling.verdict === "abstain" ? "allow" : `${ruling.verdict} ${ruling.reason}`;
  const newest = [...Object.entries(answers), [digest, answer]].slice(-ANSWERS_KEPT);
  ifWritable(() => writeState(request.root, CACHE, Object.fromEntries(newest)));
  return ruling;
}

function run({ reviewer, root, shown, env }: Review): { output: string; failure: string | null } {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const options = {
    shell: true,
    cwd: root,
    env: { ...env, [REVIEWING_VARIABLE]: "1" },
    input: `${JSON.stringify(shown)}\n`,
    encoding: "utf8",
    timeout: Math.round(reviewer.timeout_seconds * 1000),
    killSignal: "SIGKILL",
    // In a group of its own, what the shell started can be ended with it.
    detached: true,
  } as const;
  const { stdout, status, signal, error, pid } = spawnSync(reviewer.command, options);
  if (error !== undefined && "code" in error && error.code === "ETIMEDOUT") {
    endGroup(pid);
    return { output: "", failure: `gave no answer in ${reviewer.timeout_seconds} s` };
  }
  const cause = status === null ? (signal ?? error?.message) : `exit code ${status}`;
  return { output: stdout ?? "", failure: status === 0 ? null : `failed (${cause})` };
}

function endGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // It left nothing running.
  }
}

/** A word and then a reason, or JSON with `decision` and `reason`. */
function rulingIn(output: string): Ruling | null {
  const json = parseLine(output);
  const text = isRecord(json) ? `${json.decision ?? json.verdict} ${json.reason ?? ""}` : output;
  const { word, reason = "" } = ANSWER.exec(text.slice(0, LONGEST_REASON))?.groups ?? {};
  const verdict = word?.toLowerCase();
  if (verdict === "ask" || verdict === "deny") {
    return { verdict, rule: "reviewer", reason: reason.trim() || "The reviewer gave no reason." };
  }
  return verdict === "allow" ? NO_OPINION : null;
}
