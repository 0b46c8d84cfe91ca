import { z } from "zod";
import { exportLedger } from "../../app/ledger/export.js";
import { exportedEntrySchema, exportHeaderSchema } from "../../model/ledger-export.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { type ApiRoute, repositoryRoute, route } from "./route.js";

const EXPORT = {
  method: "get",
  path: "/ledger/export",
  input: {},
  streamed: true,
  reply: z.union([exportHeaderSchema, exportedEntrySchema]),
} as const;

export const ledgerRoutes: ApiRoute[] = [
  route({
    ...EXPORT,
    id: "exportLedgers",
    summary: "The ledgers of every repository that the caller may see",
    handle: async ({ db, viewer }) =>
      exportLedger(db, await visibleRepositories(db, viewer, { withRemoved: true })),
  }),
  repositoryRoute({
    ...EXPORT,
    id: "exportLedger",
    summary: "One repository's ledger",
    handle: ({ db, repository }) => Promise.resolve(exportLedger(db, [repository])),
  }),
];
