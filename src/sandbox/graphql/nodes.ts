import { GraphQLError } from "graphql";

const MAX_PAGE_SIZE = 100;

/**
 * An object in a reply. A field is a value, or a function of its arguments. Functions put off the
 * work until a field is selected, and let objects refer to each other.
 */
export interface Node {
  __typename: string;
  [field: string]: unknown;
}

/** The schema has checked every argument's type before a field sees it. */
export interface PageArguments {
  first?: number | null;
  last?: number | null;
  after?: string | null;
  before?: string | null;
}

export function graphqlError(type: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { type } });
}

export function resolved<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) {
    throw graphqlError("NOT_FOUND", `Could not resolve to ${what}.`);
  }
  return value;
}

export function resolvedId<T>(value: T | null | undefined, id: string): T {
  return resolved(value, `a node with the global id of '${id}'`);
}

/** The database id that a node id holds. */
export function numberIn(id: string): number {
  return Number(Buffer.from(id.slice(id.indexOf("_") + 1), "base64url").toString());
}

/** An argument that is ignored would give a plausible but wrong answer. */
export function refuseUnsupported(given: object | null | undefined, supported: string[]): void {
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value !== null && value !== false && !supported.includes(name)) {
      throw graphqlError("NOT_IMPLEMENTED", `The sandbox does not implement the argument ${name}.`);
    }
  }
}

function cursorAt(index: number): string {
  return Buffer.from(`cursor:${index}`).toString("base64");
}

function indexAt(cursor: string): number {
  const index = /^cursor:(\d+)$/.exec(Buffer.from(cursor, "base64").toString())?.[1];
  if (index === undefined) {
    throw graphqlError(
      "INVALID_CURSOR_ARGUMENTS",
      `\`${cursor}\` does not appear to be a valid cursor.`,
    );
  }
  return Number(index);
}

function bounds({ first, last, after, before }: PageArguments, total: number): [number, number] {
  const size = first ?? last;
  if (typeof size !== "number" || (typeof first === "number" && typeof last === "number")) {
    throw graphqlError(
      "MISSING_PAGINATION_BOUNDARIES",
      "You must provide either a `first` or a `last` value to properly paginate the connection.",
    );
  }
  if (size < 1 || size > MAX_PAGE_SIZE) {
    throw graphqlError(
      "EXCESSIVE_PAGINATION",
      `Requesting ${size} records is outside the limit of 1 to ${MAX_PAGE_SIZE} records.`,
    );
  }
  const start = after ? indexAt(after) + 1 : 0;
  const end = before ? indexAt(before) : total;
  return first ? [start, Math.min(end, start + size)] : [Math.max(start, end - size), end];
}

/** A page of a list. As on GitHub, `totalCount` alone needs no `first` or `last`. */
export function connection<T>(
  page: PageArguments,
  items: readonly T[],
  toNode: (item: T) => Node | Error,
): Node {
  const edges = (): { cursor: string; node: Node | Error }[] => {
    const [start, end] = bounds(page, items.length);
    return items
      .slice(start, end)
      .map((item, offset) => ({ cursor: cursorAt(start + offset), node: toNode(item) }));
  };
  return {
    __typename: "Connection",
    totalCount: items.length,
    edges,
    nodes: () => edges().map(({ node }) => node),
    pageInfo: () => {
      const [start, end] = bounds(page, items.length);
      return {
        hasNextPage: end < items.length,
        hasPreviousPage: start > 0,
        startCursor: start < end ? cursorAt(start) : null,
        endCursor: start < end ? cursorAt(end - 1) : null,
      };
    },
  };
}
