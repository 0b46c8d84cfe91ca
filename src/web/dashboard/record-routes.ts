import { z } from "zod";
import { findRecord, listRecords } from "../../store/records/records.js";
import { storableText } from "../../store/values.js";
import type { Page } from "./layout.js";
import { paged } from "./paged.js";
import { recordPage, recordsPage } from "./pages/records.js";
import { filterSchema, NUMBER, queryOf } from "./show.js";
import type { FeatureRoutes, Visit } from "./visit.js";

export const recordRoutes: FeatureRoutes = {
  pages: { "/records": showList, [`/records/:id${NUMBER}`]: showOne },
  forms: {},
  tabs: [
    {
      name: "records",
      label: "Records",
      isUsed: async (db, id) => (await listRecords(db, id, { limit: 1 })).length > 0,
    },
  ],
};

async function showList({ context, db, repository, name, now }: Visit): Promise<Page> {
  const { kind } = queryOf(context, z.object({ kind: filterSchema }));
  const { items, pages } = await paged(context, {
    filter: { kind },
    read: (page) => listRecords(db, repository.id, { kind: kind && storableText(kind), ...page }),
    keyOf: ({ number }) => number,
  });
  return recordsPage({ records: items, kind, pages }, name, now);
}

async function showOne({ db, repository, name, now, id }: Visit): Promise<Page | null> {
  const stored = await findRecord(db, { repository_id: repository.id, number: Number(id) });
  return stored?.judged ? recordPage(stored.judged, name, now) : null;
}
