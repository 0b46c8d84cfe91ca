import { z } from "zod";
import type { Post } from "../state.js";

export const sinceSchema = z.iso.datetime({ offset: true }).optional();

export const listingSchema = z.object({
  state: z.enum(["open", "closed", "all"]).default("open"),
  sort: z.enum(["created", "updated"]).default("created"),
  direction: z.enum(["asc", "desc"]).default("desc"),
});

export function changedSince(post: Post, since: string | null | undefined): boolean {
  return !since || Date.parse(post.updatedAt) >= Date.parse(since);
}

/** Filters by state and sorts. The items come in the order of their creation. */
export function listed<T extends Post & { state: string }>(
  items: T[],
  { state, sort, direction }: z.infer<typeof listingSchema>,
): T[] {
  const chosen = items.filter((item) => state === "all" || item.state === state);
  if (sort === "updated") {
    chosen.sort((a, b) => a.updatedAt.localeCompare(b.updatedAt));
  }
  return direction === "desc" ? chosen.reverse() : chosen;
}
