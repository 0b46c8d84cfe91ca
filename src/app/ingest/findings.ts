import type { FindingInput, FindingReceipt } from "../../model/ingest/finding.js";
import { INGEST_LIMITS } from "../../model/ingest/report.js";
import type { Severity } from "../../model/proposals/family.js";
import type { Owner } from "../../model/subject.js";
import { UserError } from "../../model/user-error.js";
import { sightingOfFinding } from "../../rules/ingest/group.js";
import { counted } from "../../rules/status/wording.js";
import type { Db } from "../../store/tables.js";
import { receiveReports, type Sender } from "./receive.js";

const NEXT: Record<Severity, string> = {
  info: "It is recorded, and nobody is asked to act on it.",
  warning: "It is weighed as a proposal at the next weekly review.",
  critical: "It is weighed as a proposal now.",
};

export async function reportFinding(
  db: Db,
  repository: Owner,
  finding: FindingInput,
  { reporter, now }: Sender,
): Promise<FindingReceipt> {
  const [tally] = await receiveReports(db, repository, {
    family: "finding",
    size: 1,
    now,
    group: (secrets) => [sightingOfFinding(finding, { reporter, secrets })],
  });
  if (tally === undefined) {
    const limit = counted(INGEST_LIMITS.kinds, "finding");
    throw new UserError(`A repository keeps its gravest ${limit}, and this is not among them.`);
  }
  const next = `${NEXT[finding.severity]} Go on with your own work.`;
  return { id: tally.fingerprint, count: tally.count, next };
}
