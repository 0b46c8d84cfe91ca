import { z } from "zod";
import { findRequests } from "../../store/requests/requests.js";
import { pageOf } from "../api/paging.js";
import type { Page } from "./layout.js";
import { requestsPage } from "./pages/requests.js";
import { pager } from "./parts/blocks.js";
import { withQuery } from "./paths.js";
import { cursorSchema, queryOf } from "./show.js";
import type { FeatureRoutes, Visit } from "./visit.js";

const PAGE_SIZE = 50;

export const requestRoutes: FeatureRoutes = {
  pages: { "/requests": listRequests },
  forms: {},
  tabs: [
    {
      name: "requests",
      label: "Requests",
      isUsed: async (db, id) => (await findRequests(db, id, { limit: 1 })).length > 0,
    },
  ],
};

async function listRequests({ context, db, repository, name, now }: Visit): Promise<Page> {
  const { before } = queryOf(context, z.object({ before: cursorSchema }));
  const found = await findRequests(db, repository.id, { before, limit: PAGE_SIZE + 1 });
  const { items, next_cursor } = pageOf(found, PAGE_SIZE, ({ sequence }) => sequence);
  const { path } = context.req;
  const older = next_cursor === null ? null : withQuery(path, { before: next_cursor });
  const pages = pager(before === undefined ? null : path, older);
  return requestsPage({ requests: items.map(({ request }) => request), pages }, name, now);
}
