import { z } from "zod";
import { reading } from "../access.js";
import { latestStatuses, statusOutcome, worstOutcome } from "../domain/check-results.js";
import { createStatus } from "../domain/checks.js";
import { bodyOf, enter, param, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import { statusJson } from "../json/checks.js";
import { apiUrl, repositoryJson } from "../json/repository.js";
import { commitAt } from "./commits.js";
import { REPO } from "./routes.js";

const statusSchema = z.object({
  state: z.enum(["error", "failure", "pending", "success"]),
  context: z.string().default("default"),
  description: z.string().max(140).nullable().default(null),
  target_url: z.url().nullable().default(null),
});

export function mountStatuses(server: Server): void {
  server.post(`${REPO}/statuses/:sha`, (c) => {
    const scope = enter(c, reading("statuses"));
    const { target_url, ...fields } = bodyOf(c, statusSchema);
    return c.json(
      statusJson(
        scope,
        createStatus(scope, { ...fields, targetUrl: target_url, sha: param(c, "sha") }),
      ),
      201,
    );
  });

  server.get(`${REPO}/commits/:ref{.+}/status`, (c) => {
    const scope = enter(c, reading("statuses"));
    const { hub, repo } = scope;
    const { sha } = commitAt(c, scope);
    const statuses = latestStatuses(repo, sha);
    const commitUrl = `${apiUrl(hub, repo)}/commits/${sha}`;
    return c.json({
      state: worstOutcome(statuses.map(statusOutcome)),
      sha,
      total_count: statuses.length,
      statuses: pageOf(c, statuses).map((status) => statusJson(scope, status)),
      repository: repositoryJson(hub, repo),
      commit_url: commitUrl,
      url: `${commitUrl}/status`,
    });
  });
}
