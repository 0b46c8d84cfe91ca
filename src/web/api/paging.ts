import { z } from "zod";

const wholeNumber = z.coerce.number("must be a whole number").int();

/** A number that is counted from 1, as an issue's is, and that the store's integers can hold. */
export const serialInput = wholeNumber.min(1).max(2_000_000_000);

/** Pages are cut by key, so a late one costs no more than the first, and none shifts. */
export const pageInput = {
  limit: wholeNumber.min(1).max(500).default(100).describe("The most items to give"),
  cursor: wholeNumber.min(0).optional().describe("The last page's `next_cursor`"),
};

interface Page<Item> {
  items: Item[];
  /** Null on the last page. */
  next_cursor: number | null;
}

export function pageSchema<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  return z.object({ items: z.array(item), next_cursor: z.number().nullable() });
}

/** `found` was read with a limit of one more, to show whether a page follows. */
export function pageOf<Item>(
  found: Item[],
  limit: number,
  keyOf: (item: Item) => number,
): Page<Item> {
  const items = found.slice(0, limit);
  const last = items.at(-1);
  return { items, next_cursor: found.length > limit && last ? keyOf(last) : null };
}
