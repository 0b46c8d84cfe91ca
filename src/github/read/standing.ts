import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { queryRepository } from "../graphql.js";
import { STANDING, type Standing, toStanding } from "./policy-files.js";

/** For a job that reads no thread for it to ride along with. */
export async function readStanding(api: RepositoryApi): Promise<Standing> {
  const query = { name: "Standing", selection: STANDING, schema: z.looseObject({}) };
  return toStanding(await queryRepository(api, query));
}
