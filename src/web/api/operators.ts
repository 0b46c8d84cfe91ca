import { z } from "zod";
import { WEEK_MS } from "../../model/config/duration.js";
import { opRunSchema } from "../../model/op-run.js";
import { timeBefore } from "../../model/time.js";
import { opRunsSince } from "../../store/operators/op-runs.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const operatorRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "listOpRuns",
    summary: "The operators' runs since a time, by default a week ago, oldest first",
    method: "get",
    path: "/op-runs",
    input: { since: z.iso.datetime({ offset: true }).optional() },
    reply: z.object({ op_runs: z.array(opRunSchema) }),
    async handle({ db, repository, now, input: { since } }) {
      const from = since ?? timeBefore(now, WEEK_MS);
      return { op_runs: await opRunsSince(db, repository.id, from) };
    },
  }),
];
