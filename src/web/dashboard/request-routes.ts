import { findRequests } from "../../store/requests/requests.js";
import type { Page } from "./layout.js";
import { paged } from "./paged.js";
import { requestsPage } from "./pages/requests.js";
import type { FeatureRoutes, Visit } from "./visit.js";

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
  const { items, pages } = await paged(context, {
    read: (page) => findRequests(db, repository.id, page),
    keyOf: ({ sequence }) => sequence,
  });
  return requestsPage({ requests: items.map(({ request }) => request), pages }, name, now);
}
