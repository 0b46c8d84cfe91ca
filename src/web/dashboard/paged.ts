import type { Context } from "hono";
import { z } from "zod";
import { pageOf } from "../api/paging.js";
import type { SignedIn } from "../session/guard.js";
import { pager } from "./parts/blocks.js";
import type { Content } from "./parts/text.js";
import { withQuery } from "./paths.js";
import { cursorSchema, queryOf } from "./show.js";

const PAGE_SIZE = 50;

interface List<Item> {
  /** The links to other pages keep it. */
  filter?: Record<string, string | undefined>;
  /** Newest first. */
  read(page: { before: number | undefined; limit: number }): Promise<Item[]>;
  keyOf(item: Item): number;
}

/** The page of a list that the address asks for, and the links to the others. */
export async function paged<Item>(
  context: Context<SignedIn>,
  { filter = {}, read, keyOf }: List<Item>,
): Promise<{ items: Item[]; pages: Content }> {
  const { before } = queryOf(context, z.object({ before: cursorSchema }));
  const found = await read({ before, limit: PAGE_SIZE + 1 });
  const { items, next_cursor } = pageOf(found, PAGE_SIZE, keyOf);
  const { path } = context.req;
  const newest = before === undefined ? null : withQuery(path, filter);
  const older = next_cursor === null ? null : withQuery(path, { ...filter, before: next_cursor });
  return { items, pages: pager(newest, older) };
}
