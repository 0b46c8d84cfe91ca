import { z } from "zod";
import { findRecord, listRecords } from "../../store/records/records.js";
import { storableText } from "../../store/values.js";
import { pageOf } from "../api/paging.js";
import type { Page } from "./layout.js";
import { recordPage, recordsPage } from "./pages/records.js";
import { pager } from "./parts/blocks.js";
import { withQuery } from "./paths.js";
import { cursorSchema, filterSchema, NUMBER, queryOf } from "./show.js";
import type { FeatureRoutes, Visit } from "./visit.js";

const PAGE_SIZE = 50;

const listSchema = z.object({ kind: filterSchema, before: cursorSchema });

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
  const { kind, before } = queryOf(context, listSchema);
  const query = { kind: kind && storableText(kind), before, limit: PAGE_SIZE + 1 };
  const found = await listRecords(db, repository.id, query);
  const { items, next_cursor } = pageOf(found, PAGE_SIZE, ({ number }) => number);
  const { path } = context.req;
  const newest = before === undefined ? null : withQuery(path, { kind });
  const older = next_cursor === null ? null : withQuery(path, { kind, before: next_cursor });
  return recordsPage({ records: items, kind, pages: pager(newest, older) }, name, now);
}

async function showOne({ db, repository, name, now, id }: Visit): Promise<Page | null> {
  const stored = await findRecord(db, { repository_id: repository.id, number: Number(id) });
  return stored?.judged ? recordPage(stored.judged, name, now) : null;
}
