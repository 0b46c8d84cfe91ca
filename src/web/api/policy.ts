import { z } from "zod";
import { PULLS_TRIED } from "../../app/ledger/recent.js";
import {
  policyView,
  policyViewSchema,
  trialView,
  trialViewSchema,
} from "../../app/views/policy.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const policyRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "getPolicy",
    summary: "The configuration in force",
    method: "get",
    path: "/policy",
    input: {},
    reply: policyViewSchema,
    handle: ({ db, repository }) => policyView(db, repository),
  }),
  repositoryRoute({
    id: "simulatePolicy",
    summary: `Try a draft on the last ${PULLS_TRIED} pull requests' decisions. It changes nothing`,
    method: "post",
    role: "read",
    path: "/policy/simulate",
    input: { draft: z.string().describe("A whole configuration, as YAML") },
    reply: trialViewSchema,
    handle: ({ db, repository, input }) => trialView(db, repository, input.draft),
  }),
];
