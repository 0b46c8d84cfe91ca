import { z } from "zod";
import { exportLedger } from "../../app/ledger/export.js";
import { ledgerEntrySchema } from "../../model/ledger.js";
import { exportedEntrySchema, exportHeaderSchema } from "../../model/ledger-export.js";
import { findEntries } from "../../store/ledger.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { pageInput, pageOf, pageSchema } from "./paging.js";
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
    id: "listLedgerEntries",
    summary: "A repository's entries, newest first",
    method: "get",
    path: "/ledger",
    input: {
      subject: z.string().optional().describe("Such as `pull:12`"),
      kind: z.string().optional().describe("Such as `decision` or `override`"),
      ...pageInput,
    },
    reply: pageSchema(ledgerEntrySchema),
    async handle({ db, repository, input: { limit, cursor, ...filter } }) {
      const page = { before: cursor, limit: limit + 1 };
      const found = await findEntries(db, repository.id, { ...filter, ...page });
      return pageOf(found, limit, ({ sequence }) => sequence);
    },
  }),
  repositoryRoute({
    ...EXPORT,
    id: "exportLedger",
    summary: "One repository's ledger",
    handle: ({ db, repository }) => Promise.resolve(exportLedger(db, [repository])),
  }),
];
