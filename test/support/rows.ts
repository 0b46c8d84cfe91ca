import pg from "pg";
import type { Tree } from "./contract-descriptions.js";

/** Runs one statement on a connection of its own. */
export async function rowsOf(databaseUrl: string, query: string): Promise<Tree[]> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return (await client.query(query).finally(() => client.end())).rows;
}
