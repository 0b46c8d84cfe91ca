import { z } from "zod";
import { previewAnalysis } from "../../app/proposals/analyse.js";
import { answerProposal } from "../../app/proposals/answer.js";
import { executeAnalysis } from "../../app/proposals/execute.js";
import { configOf } from "../../app/proposals/place.js";
import { openScope } from "../../app/scope.js";
import { proposalsView, proposalsViewSchema } from "../../app/views/proposals.js";
import { analysisSchema } from "../../model/proposals/analysis.js";
import { answerInputSchema, proposalSchema } from "../../model/proposals/proposal.js";
import { actorOf } from "../../model/viewer.js";
import { ApiError } from "./error.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const proposalRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "listProposals",
    summary: "The proposals that were made or held back, and how each family was answered",
    method: "get",
    path: "/proposals",
    input: {},
    reply: proposalsViewSchema,
    handle: ({ db, repository, now }) => proposalsView(db, repository.id, now),
  }),
  repositoryRoute({
    id: "previewAnalysis",
    summary: "What would be proposed now, and what held back. Nothing is kept",
    method: "get",
    path: "/analysis",
    input: {},
    reply: analysisSchema,
    async handle({ db, repository, now }) {
      const place = { db, repository, now: () => now };
      return previewAnalysis(place, await configOf(place));
    },
  }),
  repositoryRoute({
    id: "executeAnalysis",
    summary: "Make the proposals now: offer those of tier 1, and file those of tier 2",
    method: "post",
    path: "/analysis",
    input: {},
    reply: analysisSchema,
    async handle({ services, repository }) {
      if (repository.removed) {
        throw new ApiError(409, `The App is no longer installed on ${repository.full_name}.`);
      }
      const scope = await openScope(services, repository);
      return executeAnalysis(scope, await configOf(scope));
    },
  }),
  repositoryRoute({
    id: "answerProposal",
    summary: "Accept a proposal, so that it is filed as a unit, or reject it",
    method: "post",
    path: "/proposals/answer",
    input: answerInputSchema.shape,
    reply: z.object({ proposal: proposalSchema }),
    async handle({ db, repository, now, viewer, input: { id, verdict, note = null } }) {
      const place = { db, repository, now: () => now };
      return { proposal: await answerProposal(place, id, { verdict, note, by: actorOf(viewer) }) };
    },
  }),
];
