import { z } from "zod";
import type { PostedError } from "../../model/ingest/error.js";
import type { Repository } from "../../model/repository.js";
import { groupErrors } from "../../rules/ingest/group.js";
import type { Db } from "../../store/tables.js";
import { receiveReports, type Sender } from "./receive.js";

export const ingestReceiptSchema = z.object({
  repository: z.string(),
  accepted: z.number().describe("How many errors the request held"),
  kinds: z
    .array(z.object({ id: z.string(), count: z.number().describe("With earlier requests'") }))
    .describe("Their kinds, but for those that the store had no room for"),
});

export async function ingestErrors(
  db: Db,
  repository: Repository,
  errors: readonly PostedError[],
  { reporter, now }: Sender,
): Promise<z.infer<typeof ingestReceiptSchema>> {
  const tallies = await receiveReports(db, repository, {
    family: "runtime_error",
    size: errors.length,
    now,
    group: (secrets) => groupErrors(errors, { reporter, secrets }),
  });
  const kinds = tallies.map(({ fingerprint, count }) => ({ id: fingerprint, count }));
  return { repository: repository.full_name, accepted: errors.length, kinds };
}
