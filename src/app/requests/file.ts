import { readRequestLine, requestLines } from "../../markdown/requests/lines.js";
import { operationSummary } from "../../markdown/requests/operation.js";
import { clip, oneLine } from "../../markdown/text.js";
import type { Adoption } from "../../model/agent/plan/draft.js";
import { DAY_MS } from "../../model/config/duration.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import type { Config } from "../../model/config/schema.js";
import { REQUEST_LIMITS } from "../../model/requests/operation.js";
import { requestIdOf, type TypedRequest } from "../../model/requests/request.js";
import { LONGEST_SECRET, redact } from "../../model/secrets.js";
import { timeAfter } from "../../model/time.js";
import { UserError } from "../../model/user-error.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import type { Refusal } from "../../rules/operators/words.js";
import { type Asked, loadProblem, requestProblem } from "../../rules/requests/admit.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import {
  findRequest,
  findRequests,
  keepRequest,
  requestLoad,
} from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";
import { type Changes, moveRequest, recordRequest, subjectsOf } from "./move.js";
import { requireOpenUnit } from "./unit.js";

const LINE_KEPT = 200;
const NO_AGENTS =
  "Requests need an `agents:` section in `.github/proofgate.yml` on the default branch.";

/** No agent waits for this answer, and another draft would cost another run. */
const ADOPTION_WAIT_MS = 7 * DAY_MS;
const REPLACED: Changes = { state: "denied", outcome: "A newer plan took its place." };

interface Filing {
  unit: number;
  /** Who asks, in a few words of plain text. */
  source: string;
  /** The same for every try. A second filing of the same with the same key adds nothing. */
  key: string;
  /** Shortens the wait for an answer. It never lengthens it. */
  timeoutSeconds?: number | undefined;
}

/** Files the REQUESTS of an agent's result. A line that can't be filed is kept as refused. */
export async function fileRequests(
  scope: Scope,
  tx: Db,
  { lines, ...filing }: Filing & { lines: readonly string[] },
): Promise<void> {
  const { inResult } = REQUEST_LIMITS;
  const all = requestLines(lines);
  if (all.length === 0) {
    return;
  }
  const excess = {
    refusal: `A result may hold at most ${inResult} requests. From this line on, ${all.length - inResult} were not read.`,
  };
  const config = await beginFiling(scope, tx);
  const { secrets } = config ?? defaultPolicy();
  const filed: TypedRequest[] = [];
  for (const [index, line] of all.slice(0, inResult + 1).entries()) {
    const blank = blankRequest(scope, config, filing, line);
    if ((await findRequest(tx, scope.repository.id, blank.request_id)) !== null) {
      continue;
    }
    const read = index < inResult ? readRequestLine(line) : excess;
    const asked =
      "refusal" in read ? read : await admit(scope, tx, { config, filing, asked: read });
    // JSON's escapes could carry a credential past the redaction, so a typed line is not quoted.
    const start =
      "refusal" in read ? startOf(line, secrets) : operationSummary(read.operation, filing.unit);
    const request: TypedRequest =
      "refusal" in asked
        ? { ...blank, state: "refused", line: start, outcome: redact(asked.refusal, secrets) }
        : { ...blank, ...asked };
    await keep(scope, tx, request);
    filed.push(request);
  }
  await enqueue(tx, subjectsOf(scope, filed));
}

/** Files one request for a caller who is there to hear a refusal, so none is kept. */
export async function fileRequest(
  scope: Scope,
  filing: Filing,
  asked: Asked,
): Promise<TypedRequest> {
  await requireOpenUnit(scope, filing.unit);
  return inTransaction(scope.db, async (tx) => {
    const config = await beginFiling(scope, tx);
    const request = { ...blankRequest(scope, config, filing, asked), ...asked };
    const earlier = await findRequest(tx, scope.repository.id, request.request_id);
    if (earlier !== null) {
      return earlier.request;
    }
    const admitted = await admit(scope, tx, { config, filing, asked });
    if ("refusal" in admitted) {
      throw new UserError(admitted.refusal);
    }
    await keep(scope, tx, request);
    await enqueue(tx, subjectsOf(scope, [request]));
    return request;
  });
}

/** Files a plan that the App has checked. It takes the place of any that still waits on the unit. */
export async function fileAdoption(
  scope: Scope,
  tx: Db,
  filing: Filing,
  operation: Adoption,
): Promise<void> {
  const config = await beginFiling(scope, tx);
  const unanswered = await findRequests(tx, scope.repository.id, {
    unit: filing.unit,
    states: ["filed", "waiting"],
    // An earlier plan may wait beside as many others as the limit allows.
    limit: REQUEST_LIMITS.openOnUnit + 1,
  });
  for (const { request: earlier } of unanswered) {
    if (earlier.operation?.type === "adopt_plan") {
      await moveRequest(scope, tx, { from: earlier, changes: REPLACED });
    }
  }
  const blank = blankRequest(scope, config, filing, operation);
  const request = { ...blank, operation, expires_at: timeAfter(blank.filed_at, ADOPTION_WAIT_MS) };
  await keep(scope, tx, request);
  await enqueue(tx, subjectsOf(scope, [request]));
}

function startOf(line: string, secrets: SecretsPolicy): string {
  return clip(oneLine(redact(line.slice(0, LONGEST_SECRET), secrets)), LINE_KEPT);
}

/** One filing at a time, so that parallel ones can't pass a unit's limits. */
async function beginFiling(scope: Scope, tx: Db): Promise<Config | null> {
  await lockChain(tx, scope.repository.id);
  return lastValidConfig(tx, scope.repository.id);
}

async function admit(
  scope: Scope,
  tx: Db,
  { config, filing, asked }: { config: Config | null; filing: Filing; asked: Asked },
): Promise<Asked | Refusal> {
  if (!config?.agents) {
    return { refusal: NO_AGENTS };
  }
  const load = await requestLoad(tx, scope.repository.id, filing.unit, daysBefore(scope.now(), 1));
  const refusal = requestProblem(asked, config.secrets) ?? loadProblem(load);
  return refusal === null ? asked : { refusal };
}

function blankRequest(
  scope: Scope,
  config: Config | null,
  filing: Filing,
  content: unknown,
): TypedRequest {
  const { unit, source, key, timeoutSeconds = Number.POSITIVE_INFINITY } = filing;
  const seconds = Math.min(timeoutSeconds, (config?.agents?.request_timeout_minutes ?? 0) * 60);
  const filed_at = scope.now();
  return {
    request_id: requestIdOf([scope.repository.id, unit, key, content]),
    unit,
    source,
    state: "filed",
    operation: null,
    line: null,
    reason: null,
    pull: null,
    filed_at,
    expires_at: timeAfter(filed_at, seconds * 1000),
    answered_by: null,
    outcome: null,
  };
}

async function keep(scope: Scope, tx: Db, request: TypedRequest): Promise<void> {
  await keepRequest(tx, scope.repository.id, request);
  await recordRequest(scope, tx, request, { actor: request.source });
}
