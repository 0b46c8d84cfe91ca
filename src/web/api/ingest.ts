import { z } from "zod";
import { ingestErrors, ingestReceiptSchema } from "../../app/ingest/errors.js";
import { reportFinding } from "../../app/ingest/findings.js";
import { TooFast } from "../../app/ingest/receive.js";
import { namedRepository, type PostedError, readPostedError } from "../../model/ingest/error.js";
import { findingInputSchema, findingReceiptSchema } from "../../model/ingest/finding.js";
import { INGEST_LIMITS } from "../../model/ingest/report.js";
import { mayOperate, type Viewer } from "../../model/viewer.js";
import { counted } from "../../rules/status/wording.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { findVisibleRepository, visibleRepositories } from "../../store/tokens/visible.js";
import { ApiError, found } from "./error.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

const BATCH_KEYS = ["errors", "events"];

const errorShape = {
  message: z.string().optional().describe("Needed unless there is a stack"),
  type: z.string().optional().describe("The error's class"),
  stack: z.string().optional(),
  fingerprint: z.string().optional().describe("Errors with the same one are one kind"),
  level: z.string().optional().describe("`fatal` or `critical` is proposed at once"),
};

/** Senders' shapes vary, so this route reads its body itself and ignores the keys it does not know. */
const ingestRoute: ApiRoute = {
  id: "ingestErrors",
  summary: "Report one runtime error, or a batch under `errors`. Other keys are ignored",
  method: "post",
  path: "/ingest",
  role: "ingest",
  listAs: "errors",
  input: z.object({
    repository: z.string().optional().describe("OWNER/NAME. Not needed if the token sees only one"),
    errors: z.array(z.looseObject(errorShape)).max(INGEST_LIMITS.errorsInBatch).optional(),
    ...errorShape,
  }),
  reply: ingestReceiptSchema,
  async handle({ db, viewer, now, input }) {
    const key = BATCH_KEYS.find((each) => Array.isArray(input[each]));
    const batch = key === undefined ? [input] : z.array(z.unknown()).parse(input[key]);
    const errors = readBatch(batch, key);
    const repository = await targetOf(db, viewer, [input, ...batch]);
    return withinRate(ingestErrors(db, repository, errors, { reporter: viewer.name, now }));
  },
};

export const ingestRoutes: ApiRoute[] = [
  ingestRoute,
  repositoryRoute({
    id: "reportFinding",
    summary: "Report something that an agent noticed beside its own work",
    method: "post",
    path: "/findings",
    input: findingInputSchema.shape,
    reply: findingReceiptSchema,
    handle: ({ db, repository, viewer, now, input }) =>
      withinRate(reportFinding(db, repository, input, { reporter: viewer.name, now })),
  }),
];

function readBatch(batch: readonly unknown[], key: string | undefined): PostedError[] {
  if (batch.length > INGEST_LIMITS.errorsInBatch) {
    const limit = counted(INGEST_LIMITS.errorsInBatch, "error");
    throw new ApiError(413, `The limit for a batch is ${limit}. Send them in several.`, key);
  }
  return batch.map((posted, index) => {
    const error = readPostedError(posted);
    if (error === null) {
      const field = key === undefined ? "message" : `${key}.${index}.message`;
      const shape = 'Send {"message": "…"}, or {"errors": [{"message": "…"}]}.';
      throw new ApiError(400, `${field} is missing, so nothing was kept. ${shape}`, field);
    }
    return error;
  });
}

async function targetOf(db: Db, viewer: Viewer, parts: unknown[]): Promise<StoredRepository> {
  const [name, other] = new Set(parts.flatMap((part) => namedRepository(part) ?? []));
  if (other !== undefined) {
    throw new ApiError(400, "A batch is for one repository. Send one for each.", "repository");
  }
  const repository =
    name === undefined
      ? await onlyRepository(db, viewer)
      : await findVisibleRepository(db, viewer, name);
  const target = found(repository?.removed ? null : repository);
  if (!mayOperate(viewer, target.id)) {
    throw new ApiError(403, "The token's maker can't write to this repository.");
  }
  return target;
}

async function onlyRepository(db: Db, viewer: Viewer): Promise<StoredRepository | null> {
  const [only = null, another] = await visibleRepositories(db, viewer, { limit: 2 });
  if (another !== undefined) {
    const fix = 'Name one in the body, as "repository": "OWNER/NAME".';
    throw new ApiError(400, `This token sees several repositories. ${fix}`, "repository");
  }
  return only;
}

function withinRate<Reply>(work: Promise<Reply>): Promise<Reply> {
  return work.catch((error: unknown) => {
    throw error instanceof TooFast ? new ApiError(429, error.message) : error;
  });
}
