import type { Selectable } from "kysely";
import {
  OPEN_STATES,
  type RequestState,
  requestSchema,
  type TypedRequest,
} from "../../model/requests/request.js";
import type { Load } from "../../rules/requests/admit.js";
import type { Db, Tables } from "../tables.js";
import { json, storableText } from "../values.js";

type Row = Selectable<Tables["requests"]>;
type Showing = Pick<Row, "comment_id" | "shown_state">;

export interface StoredRequest extends Showing {
  request: TypedRequest;
  sequence: number;
}

export interface RequestFilter {
  unit?: number | undefined;
  states?: readonly RequestState[] | undefined;
  before?: number | undefined;
  limit: number;
}

const MOST_OPEN = 500;

function toStored({ record, sequence, comment_id, shown_state }: Row): StoredRequest {
  return { request: requestSchema.parse(record), sequence, comment_id, shown_state };
}

export async function keepRequest(
  db: Db,
  repository_id: number,
  request: TypedRequest,
): Promise<void> {
  const { request_id, unit, state, filed_at } = request;
  await db
    .insertInto("requests")
    .values({ repository_id, request_id, unit, state, filed_at, record: json(request) })
    .execute();
}

/** False when the request has left the state `from`, so of two who move it, one wins. */
export async function replaceRequest(
  db: Db,
  repositoryId: number,
  from: RequestState,
  request: TypedRequest,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("requests")
    .set({ state: request.state, record: json(request) })
    .where("repository_id", "=", repositoryId)
    .where("request_id", "=", request.request_id)
    .where("state", "=", from)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export async function noteShowing(
  db: Db,
  repositoryId: number,
  requestId: string,
  showing: Showing,
): Promise<void> {
  await db
    .updateTable("requests")
    .set(showing)
    .where("repository_id", "=", repositoryId)
    .where("request_id", "=", requestId)
    .execute();
}

export async function findRequest(
  db: Db,
  repositoryId: number,
  requestId: string,
): Promise<StoredRequest | null> {
  const row = await db
    .selectFrom("requests")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("request_id", "=", storableText(requestId))
    .executeTakeFirst();
  return row === undefined ? null : toStored(row);
}

/** Newest first. */
export async function findRequests(
  db: Db,
  repositoryId: number,
  { unit, states, before, limit }: RequestFilter,
): Promise<StoredRequest[]> {
  let query = db.selectFrom("requests").selectAll().where("repository_id", "=", repositoryId);
  query = unit === undefined ? query : query.where("unit", "=", unit);
  query = states === undefined ? query : query.where("state", "in", states);
  query = before === undefined ? query : query.where("sequence", "<", before);
  const rows = await query.orderBy("sequence", "desc").limit(limit).execute();
  return rows.map(toStored);
}

export async function openRequests(db: Db, repositoryId: number): Promise<TypedRequest[]> {
  const found = await findRequests(db, repositoryId, { states: OPEN_STATES, limit: MOST_OPEN });
  return found.map(({ request }) => request);
}

export function requestLoad(
  db: Db,
  repositoryId: number,
  unit: number,
  since: string,
): Promise<Load> {
  return db
    .selectFrom("requests")
    .select(({ fn }) => [
      fn.countAll<number>().filterWhere("state", "in", OPEN_STATES).as("open"),
      fn.countAll<number>().filterWhere("filed_at", ">", since).as("in_day"),
    ])
    .where("repository_id", "=", repositoryId)
    .where("unit", "=", unit)
    .executeTakeFirstOrThrow();
}
