import { type RawBuilder, sql } from "kysely";

/**
 * A parameter for a `json` column. Unlike `jsonb`, that type keeps NUL and lone surrogates, so long
 * as no query looks inside the value.
 */
export function json<T>(value: T): RawBuilder<T> {
  return sql<T>`${JSON.stringify(value)}::json`;
}

/** Users' text for a `text` column, which cannot hold NUL. */
export function storableText(text: string): string {
  return text.replaceAll("\0", "\uFFFD");
}
