import { sameName } from "../../access.js";
import { ApiError } from "../../errors.js";
import { type Run, refName } from "../runs/run.js";

const MAX_FILTERED_RUNS = 1000;
const DAY_MS = 86_400_000;

const FILTERS: Record<string, (run: Run, value: string) => boolean> = {
  actor: (run, login) => sameName(run.actor.account.login, login),
  branch: (run, branch) => refName(run) === branch,
  check_suite_id: (run, id) => String(run.checkSuiteId) === id,
  created: (run, range) => isWithin(Date.parse(run.createdAt), range),
  event: (_run, event) => event === "workflow_dispatch",
  head_sha: (run, sha) => run.sha === sha,
  status: ({ attempts: [latest] }, status) =>
    latest.status === status || latest.conclusion === status,
};

export function filterRuns(runs: Run[], query: Record<string, string>): Run[] {
  const asked = Object.entries(FILTERS).filter(([name]) => query[name]);
  const matching = runs.filter((run) =>
    asked.every(([name, test]) => test(run, query[name] ?? "")),
  );
  return asked.length > 0 ? matching.slice(0, MAX_FILTERED_RUNS) : matching;
}

/** GitHub's search syntax: `DATE`, `>=DATE`, `<DATE`, `DATE..DATE`, `DATE..*` and so on. */
function isWithin(time: number, range: string): boolean {
  const [from = "", to] = range.split("..");
  if (to !== undefined) {
    return (
      (from === "*" || isWithin(time, `>=${from}`)) && (to === "*" || isWithin(time, `<=${to}`))
    );
  }
  const operator = /^[<>]=?/.exec(range)?.[0] ?? "";
  const date = range.slice(operator.length);
  const start = Date.parse(date);
  if (Number.isNaN(start)) {
    throw new ApiError(422, `"${date}" is not a recognized date/time format.`);
  }
  if (time < start) {
    return operator.startsWith("<");
  }
  const end = start + (date.includes("T") ? 1000 : DAY_MS);
  return time < end ? operator !== "<" && operator !== ">" : operator.startsWith(">");
}
