import type { Call } from "./context.js";

const DEFAULT_PAGE_SIZE = 30;
const MAX_PAGE_SIZE = 100;

function positive(text: string | undefined, fallback: number): number {
  const value = Number(text);
  return Number.isInteger(value) && value > 0 ? value : fallback;
}

function pageSize(c: Call): number {
  return Math.min(positive(c.req.query("per_page"), DEFAULT_PAGE_SIZE), MAX_PAGE_SIZE);
}

function link(c: Call, relation: string, parameter: string, value: string | number): string {
  const url = new URL(c.req.url);
  url.searchParams.set(parameter, String(value));
  return `<${url}>; rel="${relation}"`;
}

/** The page that was asked for. Sets the Link header. */
export function pageOf<T>(c: Call, items: readonly T[]): T[] {
  const size = pageSize(c);
  const page = positive(c.req.query("page"), 1);
  const last = Math.max(1, Math.ceil(items.length / size));
  const links = [];
  if (page < last) {
    links.push(link(c, "next", "page", page + 1), link(c, "last", "page", last));
  }
  if (page > 1) {
    links.push(link(c, "prev", "page", page - 1), link(c, "first", "page", 1));
  }
  if (links.length > 0) {
    c.header("link", links.join(", "));
  }
  return items.slice((page - 1) * size, page * size);
}

/** The same for lists that page by a cursor and ignore `page`. */
export function cursorPageOf<T extends { id: number | bigint }>(
  c: Call,
  items: readonly T[],
  parameter: string,
): T[] {
  const cursor = c.req.query(parameter);
  const start = items.findIndex((item) => `v1_${item.id}` === cursor) + 1;
  const page = items.slice(start, start + pageSize(c));
  if (start + page.length < items.length) {
    c.header("link", link(c, "next", parameter, `v1_${page.at(-1)?.id}`));
  }
  return page;
}
