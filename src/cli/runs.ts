import { z } from "zod";
import { type RunSummary, runSummarySchema } from "../app/views/runs.js";
import { someOf } from "../markdown/text.js";
import { shortSha } from "../rules/gate/words.js";
import { pageSchema } from "../web/api/paging.js";
import { EXIT, PAINT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";
import { printTable } from "./table.js";

const HEADINGS = ["RESULT", "STARTED (UTC)", "TOOK", "FOR", "COMMIT", "RUN", "ENDPOINTS"];
const ENDPOINTS_NAMED = 3;

const optionsSchema = z.object({ limit: z.string(), cursor: z.string().optional() });
const listSchema = pageSchema(runSummarySchema);

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const path = `${await remote.repositoryPath()}/runs`;
  const { items: runs, next_cursor } = await remote.get(
    path,
    listSchema,
    optionsSchema.parse(options),
  );
  if (options.json) {
    printJson({ runs, next_cursor });
  } else if (runs.length === 0) {
    print("There is no run. One starts when a change affects an endpoint.");
  } else {
    printTable(HEADINGS, runs.map(rowOf));
    if (next_cursor !== null) {
      print(`\nFor older ones, add --cursor ${next_cursor}.`);
    }
  }
  return EXIT.ok;
}

function rowOf(summary: RunSummary): string[] {
  const { status, state, created_at, duration_ms, commit, run_id, endpoint_ids } = summary;
  return [
    status === null ? state : PAINT[status](status),
    created_at.slice(0, 16).replace("T", " "),
    duration_ms === null ? "" : `${(duration_ms / 1000).toFixed(1)} s`,
    printable(purposeOf(summary)),
    printable(shortSha(commit)),
    printable(run_id),
    printable(someOf(endpoint_ids, ENDPOINTS_NAMED)),
  ];
}

/** An operator's subject is only an id, which tells a reader nothing. */
function purposeOf({ subject, operator, agent_unit }: RunSummary): string {
  if (subject.startsWith("operator:")) {
    return agent_unit === null ? operator : `${operator} #${agent_unit}`;
  }
  return subject === "repository" ? "default branch" : subject.slice(0, 14);
}
