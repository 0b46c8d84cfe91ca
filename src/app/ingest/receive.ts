import type { SecretsPolicy } from "../../model/config/gate.js";
import { INGEST_LIMITS, type ReportFamily, type Sighting } from "../../model/ingest/report.js";
import { type Owner, subjectIn } from "../../model/subject.js";
import { UserError } from "../../model/user-error.js";
import { counted } from "../../rules/status/wording.js";
import { countRequest, markUrgent, type Traffic } from "../../store/ingest/intake.js";
import { addSightings, type Tally } from "../../store/ingest/reports.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { secretsInForce } from "../policy/secrets.js";

/** The sender may try again in a minute. */
export class TooFast extends UserError {}

export interface Sender {
  /** The name of its token. */
  reporter: string;
  now: string;
}

interface Delivery {
  family: ReportFamily;
  /** How many reports it holds. */
  size: number;
  now: string;
  group(secrets: SecretsPolicy): Sighting[];
}

/** Keeps what was reported, within the limits, and wakes the analysis for what can't wait. */
export async function receiveReports(
  db: Db,
  repository: Owner,
  { family, size, now, group }: Delivery,
): Promise<Tally[]> {
  const secrets = await secretsInForce(db, repository.id);
  return inTransaction(db, async (tx) => {
    checkRate(await countRequest(tx, repository.id, { now, errors: size }));
    const shelf = { repository_id: repository.id, family };
    const tallies = await addSightings(tx, shelf, group(secrets), now);
    if (tallies.some(({ became_critical }) => became_critical)) {
      await markUrgent(tx, repository.id, true);
      await enqueue(tx, [subjectIn(repository, "proposals", "")]);
    }
    return tallies;
  });
}

function checkRate({ requests, errors }: Traffic): void {
  const { requestsPerMinute, errorsPerMinute } = INGEST_LIMITS;
  if (requests > requestsPerMinute) {
    throw tooFast(counted(requestsPerMinute, "request"), "Send errors in batches");
  }
  if (errors > errorsPerMinute) {
    throw tooFast(counted(errorsPerMinute, "error"), "Send a sample of them");
  }
}

function tooFast(limit: string, advice: string): TooFast {
  return new TooFast(
    `The rate limit is ${limit} a minute for a repository, and nothing of this request was kept. ` +
      `${advice}, or try again in a minute.`,
  );
}
