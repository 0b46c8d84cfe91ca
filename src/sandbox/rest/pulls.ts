import { z } from "zod";
import { reading } from "../access.js";
import { editIssue } from "../domain/issues.js";
import { pullCommits, pullFiles, pullsOf } from "../domain/lookup.js";
import { mergeState } from "../domain/merge-rules.js";
import { openPull, retarget } from "../domain/pulls.js";
import { bodyOf, enter, queryOf, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import { commitJson, fileChangeJson } from "../json/git.js";
import { pullJson, pullSummaryJson } from "../json/pulls.js";
import { listed, listingSchema } from "./listing.js";
import { PULL, pullAt, REPO } from "./routes.js";

const MAX_FILES = 3000;
const MAX_COMMITS = 250;
const READING = reading("pull_requests");

const openSchema = z.object({
  title: z.string(),
  head: z.string(),
  base: z.string(),
  body: z
    .string()
    .nullish()
    .transform((body) => body ?? ""),
  draft: z.boolean().default(false),
});

const editSchema = z
  .object({
    title: z.string(),
    body: z.string(),
    state: z.enum(["open", "closed"]),
    base: z.string(),
  })
  .partial();
const listSchema = listingSchema.extend({
  head: z.string().optional(),
  base: z.string().optional(),
});

export function mountPulls(server: Server): void {
  server.get(`${REPO}/pulls`, (c) => {
    const scope = enter(c, READING);
    const query = queryOf(c, listSchema);
    // GitHub ignores a `head` that names no owner.
    const chosen = pullsOf(scope.repo).filter(
      ({ head, base }) =>
        (!query.head?.includes(":") || query.head === `${head.repo.owner.login}:${head.ref}`) &&
        base.ref === (query.base ?? base.ref),
    );
    return c.json(pageOf(c, listed(chosen, query)).map((pull) => pullSummaryJson(scope, pull)));
  });

  server.post(`${REPO}/pulls`, (c) => {
    const scope = enter(c, READING);
    return c.json(pullJson(scope, openPull(scope, bodyOf(c, openSchema))), 201);
  });

  server.get(PULL, (c) => {
    const scope = enter(c, reading("pull_requests", "contents"));
    const pull = pullAt(c, scope);
    const state = mergeState(scope.repo, pull);
    return c.json({
      ...pullJson(scope, pull),
      mergeable: state === "unknown" ? null : state !== "dirty",
      mergeable_state: state,
    });
  });

  server.patch(PULL, (c) => {
    const scope = enter(c, READING);
    const pull = pullAt(c, scope);
    const { base = pull.base.ref, ...edit } = bodyOf(c, editSchema);
    retarget(scope, pull, base);
    editIssue(scope, pull, edit);
    return c.json(pullJson(scope, pull));
  });

  server.get(`${PULL}/files`, (c) => {
    const scope = enter(c, READING);
    const pull = pullAt(c, scope);
    const files = pullFiles(scope.repo, pull).slice(0, MAX_FILES);
    return c.json(pageOf(c, files).map((file) => fileChangeJson(scope, pull.head.sha, file)));
  });

  server.get(`${PULL}/commits`, (c) => {
    const scope = enter(c, READING);
    const commits = pullCommits(scope.repo, pullAt(c, scope)).slice(0, MAX_COMMITS);
    return c.json(pageOf(c, commits).map((sha) => commitJson(scope, sha)));
  });
}
