import { ingestErrors } from "../../src/app/ingest/errors.js";
import { reportFinding } from "../../src/app/ingest/findings.js";
import { type Attempt, NOT_ENDED } from "../../src/model/agent/attempt.js";
import { activeEndpoints, definitionDigest } from "../../src/model/config/lookup.js";
import { type Config, configSchema } from "../../src/model/config/schema.js";
import { NO_OUTCOME } from "../../src/model/evidence.js";
import { type EndpointResult, resultWithoutRun } from "../../src/model/result.js";
import { scheduleKey } from "../../src/rules/proposals/signals/scheduled.js";
import { daysBefore } from "../../src/rules/weekly/calendar.js";
import { keepAttempt } from "../../src/store/agent/attempts.js";
import { keepBranch } from "../../src/store/frontier/branch.js";
import {
  findRepository,
  keepValidConfig,
  noteRepositories,
  type StoredRepository,
} from "../../src/store/gate/repositories.js";
import { replaceProposalTimers } from "../../src/store/proposals/schedules.js";
import type { Db } from "../../src/store/tables.js";
import { json } from "../../src/store/values.js";

const DAYS = 182;
const MERGES_AT_ONCE = 200;

/** Six months of one repository: healthy, with the noise of ordinary work, or with one signal of each family. */
export interface Months {
  id: number;
  full_name: string;
  private: boolean;
  installation_id: number;
  now: string;
  mergesADay: number;
  planted: boolean;
  /** More of the configuration. */
  settings?: object;
}

/** One merge: a pull request that failed and was mended, and the default branch's run after it. */
interface Merge {
  number: number;
  daysAgo: number;
  /** How many merges came after it. */
  fromEnd: number;
  at: string;
}

export async function seedMonths(
  db: Db,
  months: Months,
): Promise<{ repository: StoredRepository; config: Config }> {
  const { id, full_name, installation_id, now, mergesADay } = months;
  const named = { id, full_name, installation_id, private: months.private, node_id: `R_${id}` };
  await noteRepositories(db, [named], now);
  const config = configOf(months);
  await keepValidConfig(db, id, config);
  const runbooks = [{ path: "docs/deploy.md", present: true }];
  await keepBranch(db, id, { url: urlOf(months), name: "main", config_errors: [], runbooks });
  const merges = Array.from({ length: DAYS * mergesADay }, (_, index): Merge => {
    const fromEnd = DAYS * mergesADay - index - 1;
    const daysAgo = (fromEnd + 0.5) / mergesADay;
    return { number: index + 1, fromEnd, daysAgo, at: daysBefore(now, daysAgo) };
  });
  for (let start = 0; start < merges.length; start += MERGES_AT_ONCE) {
    await seedMerges(db, months, config, merges.slice(start, start + MERGES_AT_ONCE));
  }
  for (const merge of merges.filter(({ fromEnd }) => fromEnd % 4 === 0)) {
    await keepAttempt(db, id, attemptOf(months, merge));
  }
  const repository = await findRepository(db, id);
  if (repository === null) {
    throw new Error("The repository was not stored.");
  }
  await seedPresent(db, months, repository, config);
  return { repository, config };
}

function urlOf({ full_name }: Months): string {
  return `https://example.com/${full_name}`;
}

function configOf({ planted, settings }: Months): Config {
  const checks = ["build", "e2e", "integration", "lint", "unit"].map((endpoint_id) => {
    return { endpoint_id, check_method: `make ${endpoint_id}` };
  });
  const deploy = {
    endpoint_id: "deploy",
    check_method: { manual: "It is live." },
    severity: "critical",
    runbook_refs: planted ? [] : ["docs/deploy.md"],
  };
  const vac_chains = [{ vac_id: "app", endpoints: [...checks, deploy] }];
  const rotation = {
    cron: "0 9 1 * *",
    title: "Rotate the keys",
    objective: "No key is older than 90 days.",
  };
  const { proposals, ...rest } = { proposals: {}, ...settings };
  return configSchema.parse({
    projects: [{ project_id: "app", repo_paths: ["src/**"], vac_chains }],
    agents: { chain: ["claude", "codex"] },
    proposals: { scheduled: [rotation], ...proposals },
    ...rest,
  });
}

function resultsOn(
  { planted }: Months,
  { number, daysAgo, fromEnd }: Merge,
): Record<string, Partial<EndpointResult>> {
  const noise = (number * 7) % 5;
  const failure = (
    isFailed: boolean,
    failure_class: "timeout" | "flaky_test",
  ): Partial<EndpointResult> => (isFailed ? { status: "FAIL", failure_class } : {});
  const added = planted && daysAgo < 10 ? Math.ceil(10 - daysAgo) : 0;
  return {
    build: { duration_ms: (planted && daysAgo < 10 ? 150_000 : 60_000) + noise * 5_000 },
    e2e: failure(planted && [1, 4, 7].includes(fromEnd), "flaky_test"),
    integration: failure(planted ? [1, 2, 5].includes(fromEnd) : number % 50 === 0, "timeout"),
    lint: { findings: { errors: 0, warnings: 40 + (noise % 2) + added } },
    unit: { coverage: 84 + noise / 4 },
  };
}

async function seedMerges(db: Db, months: Months, config: Config, merges: Merge[]): Promise<void> {
  const repository_id = months.id;
  const digests = new Map(
    activeEndpoints(config).map((target) => [
      target.endpoint.endpoint_id,
      definitionDigest(target),
    ]),
  );
  const runs = merges.flatMap((merge) => {
    const pull = `pull:${merge.number}`;
    const broken = { unit: { status: "FAIL", failure_class: "validation_failure" } } as const;
    return [
      { merge, step: "a", subject: pull, results: broken },
      { merge, step: "b", subject: pull, results: { unit: {} } },
      { merge, step: "c", subject: "repository", results: resultsOn(months, merge) },
    ].map((run) => ({ ...run, run_id: `${repository_id}-${merge.number}${run.step}` }));
  });
  const runRows = runs.map(({ run_id, subject, merge }) => ({
    run_id,
    repository_id,
    subject,
    commit: run_id,
    branch: "main",
    concurrency_group: subject,
    plan: json({}),
    state: "finished" as const,
    created_at: merge.at,
    url: `${urlOf(months)}/actions/runs/${run_id}`,
  }));
  const evidence = runs.flatMap(({ run_id, subject, merge, results }) =>
    Object.entries(results).map(([endpoint_id, measured]) => {
      const result = { ...resultWithoutRun(endpoint_id, [], merge.at), ...measured };
      return {
        repository_id,
        subject,
        run_id,
        attempt: 1,
        endpoint_id,
        commit: run_id,
        // Its inputs change seldom, so several merges share a key.
        key: endpoint_id === "e2e" ? `e2e-${Math.floor(merge.fromEnd / 3)}` : run_id,
        definition_digest: digests.get(endpoint_id) ?? "",
        state: "reported" as const,
        status: result.status,
        outcome: json({ ...NO_OUTCOME, result, log_excerpt: 'A log with \0 and "coverage":1' }),
      };
    }),
  );
  const changes = merges.map(({ number, at, fromEnd }) => {
    const script =
      months.planted && fromEnd % 3 === 0 ? "scripts/release.sh" : `scripts/${number}.sh`;
    return { repository_id, commit: `${number}`, at, paths: ["src/app.ts", "README.md", script] };
  });
  await db.insertInto("runs").values(runRows).execute();
  await db.insertInto("evidence").values(evidence).execute();
  await db.insertInto("changed_files").values(changes).execute();
}

function attemptOf(months: Months, { number, fromEnd, at }: Merge): Attempt {
  const agent = fromEnd % 8 === 0 ? "claude" : "codex";
  const isFailed = months.planted && agent === "claude" ? fromEnd % 24 !== 0 : fromEnd % 44 === 0;
  return {
    ...NOT_ENDED,
    attempt_id: `${months.id}-${number}`,
    unit_number: number,
    number: 1,
    round: "label",
    operator: "Implement",
    task_type: "fix",
    requested_by: "author",
    plan_digest: "",
    approval_id: null,
    chain: [agent],
    feedback: [],
    start_commit: "",
    continues: null,
    run_id: "",
    run_url: `${urlOf(months)}/actions/runs/${number}`,
    started_at: at,
    state: "ended",
    ended_at: at,
    agent,
    cost_usd: 1.5,
    outcome: isFailed ? "refused" : "committed",
  };
}

/** What is open now, and what was reported lately. */
async function seedPresent(
  db: Db,
  months: Months,
  repository: StoredRepository,
  config: Config,
): Promise<void> {
  const { id, now, planted } = months;
  const number = DAYS * months.mergesADay + 1;
  await db
    .insertInto("pulls")
    .values({
      repository_id: id,
      number,
      state: "open",
      title: "Try a new parser",
      head: "",
      url: `${urlOf(months)}/pull/${number}`,
      base_ref: "main",
      activity_at: daysBefore(now, planted ? 45 : 20),
    })
    .execute();
  const fell_due_at = planted ? daysBefore(now, 2) : null;
  const timers = config.proposals.scheduled.map((entry) => {
    return { key: scheduleKey(entry, config.timezone), due_at: daysBefore(now, -20), fell_due_at };
  });
  await replaceProposalTimers(db, id, timers);

  // In the healthy history these were mended long ago.
  const sender = { reporter: "production", now: daysBefore(now, planted ? 1 : 25) };
  const errors = Array.from({ length: 40 * months.mergesADay }, (_, order) => {
    const message = `Order ${order} has no customer`;
    const stack = `TypeError: ${message}\n    at total (src/orders.ts:31:9)`;
    return { message, stack, type: "TypeError", fingerprint: null, severity: "warning" as const };
  });
  await ingestErrors(db, repository, errors, sender);
  const finding = { title: "The session cookie never expires", paths: ["src/session.ts"] };
  await reportFinding(db, repository, { ...finding, severity: "warning" }, sender);
}
