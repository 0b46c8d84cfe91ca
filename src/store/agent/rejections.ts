import { commandRecordSchema } from "../../model/command-record.js";
import type { Rejection } from "../../rules/agent/rejections.js";
import type { Db } from "../tables.js";

const LATEST = 200;

/** The latest `/reject`s that counted on the repository's pull requests, newest first. */
export async function latestRejections(db: Db, repositoryId: number): Promise<Rejection[]> {
  const rows = await db
    .selectFrom("commands")
    .select(["number", "record"])
    .where("repository_id", "=", repositoryId)
    .where("name", "=", "reject")
    .orderBy("id", "desc")
    .limit(LATEST)
    .execute();
  return rows.flatMap(({ number, record }) => {
    const { refused, binding, command } = commandRecordSchema.parse(record);
    return refused || binding === null ? [] : [{ pull: number, reason: command.argument }];
  });
}
