import { z } from "zod";
import { reading } from "../access.js";
import { toTimestamp } from "../clock.js";
import { latestCheckRuns } from "../domain/check-results.js";
import { createCheckRun, rerequestRun, rerequestSuite, updateCheckRun } from "../domain/checks.js";
import { bodyOf, enter, queryOf, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import { annotationJson, checkRunJson, checkSuiteJson } from "../json/checks.js";
import { repositoryJson } from "../json/repository.js";
import { commitAt } from "./commits.js";
import { REPO, withId } from "./routes.js";

const RUN = `${REPO}/check-runs/:id`;
const READING = reading("checks");

/** GitHub documents characters, and counts bytes. */
const longTextSchema = z
  .string()
  .refine((text) => Buffer.byteLength(text) <= 65_535, "exceeds a maximum bytesize of 65535");
const timeSchema = z.iso
  .datetime({ offset: true })
  .transform((time) => toTimestamp(new Date(time)));
const positionSchema = z.int32().positive();
const statusSchema = z.enum(["queued", "in_progress", "completed"]);

const annotationSchema = z
  .object({
    path: z.string().min(1),
    start_line: positionSchema,
    end_line: positionSchema,
    start_column: positionSchema.optional(),
    end_column: positionSchema.optional(),
    annotation_level: z.enum(["notice", "warning", "failure"]),
    message: longTextSchema.min(1),
    title: z.string().max(255).optional(),
    raw_details: longTextSchema.optional(),
  })
  .refine((note) => note.end_line >= note.start_line, "end_line must not be before start_line")
  .refine(
    (note) => note.end_line === note.start_line || !(note.start_column || note.end_column),
    "columns are allowed on a single line only",
  );

const editSchema = z
  .object({
    name: z.string().min(1),
    status: statusSchema,
    conclusion: z.enum([
      "action_required",
      "cancelled",
      "failure",
      "neutral",
      "success",
      "skipped",
      "timed_out",
    ]),
    external_id: z.string(),
    details_url: z.url({ protocol: /^https?$/ }),
    started_at: timeSchema,
    completed_at: timeSchema,
    output: z.object({
      title: z.string(),
      summary: longTextSchema,
      text: longTextSchema.optional(),
      annotations: z.array(annotationSchema).max(50).optional(),
    }),
    actions: z
      .array(
        z.object({
          label: z.string().max(20),
          description: z.string().max(40),
          identifier: z.string().max(20),
        }),
      )
      .max(3),
  })
  .partial();

const createSchema = editSchema.extend({ name: z.string().min(1), head_sha: z.string() });

const listSchema = z.object({
  check_name: z.string().optional(),
  status: statusSchema.optional(),
  app_id: z.coerce.number().optional(),
  filter: z.enum(["latest", "all"]).default("latest"),
});

export function mountChecks(server: Server): void {
  server.post(`${REPO}/check-runs`, (c) => {
    const scope = enter(c, READING);
    const { head_sha, ...fields } = bodyOf(c, createSchema);
    return c.json(checkRunJson(scope, createCheckRun(scope, head_sha, fields)), 201);
  });

  server.get(RUN, (c) => {
    const scope = enter(c, READING);
    return c.json(checkRunJson(scope, withId(c, scope.repo.checkRuns)));
  });

  server.patch(RUN, (c) => {
    const scope = enter(c, READING);
    const run = withId(c, scope.repo.checkRuns);
    updateCheckRun(scope, run, bodyOf(c, editSchema));
    return c.json(checkRunJson(scope, run));
  });

  server.get(`${RUN}/annotations`, (c) => {
    const scope = enter(c, READING);
    const run = withId(c, scope.repo.checkRuns);
    return c.json(
      pageOf(c, run.annotations).map((annotation) => annotationJson(scope, run, annotation)),
    );
  });

  server.post(`${RUN}/rerequest`, (c) => {
    const scope = enter(c, READING);
    rerequestRun(scope, withId(c, scope.repo.checkRuns));
    return c.json({}, 201);
  });

  server.post(`${REPO}/check-suites/:id/rerequest`, (c) => {
    const scope = enter(c, READING);
    rerequestSuite(scope, withId(c, scope.repo.checkSuites));
    return c.json({}, 201);
  });

  server.get(`${REPO}/commits/:ref{.+}/check-runs`, (c) => {
    const scope = enter(c, READING);
    const { sha } = commitAt(c, scope);
    const query = queryOf(c, listSchema);
    const runs =
      query.filter === "latest" ? latestCheckRuns(scope.repo, sha) : scope.repo.checkRuns;
    const chosen = runs.filter(
      ({ suite, name, status }) =>
        suite.sha === sha &&
        name === (query.check_name ?? name) &&
        status === (query.status ?? status) &&
        suite.app.id === (query.app_id ?? suite.app.id),
    );
    return c.json({
      total_count: chosen.length,
      check_runs: pageOf(c, chosen.reverse()).map((run) => checkRunJson(scope, run)),
    });
  });

  server.get(`${REPO}/commits/:ref{.+}/check-suites`, (c) => {
    const scope = enter(c, READING);
    const { sha } = commitAt(c, scope);
    const { app_id } = queryOf(c, listSchema);
    const chosen = scope.repo.checkSuites.filter(
      (suite) => suite.sha === sha && suite.app.id === (app_id ?? suite.app.id),
    );
    const repository = repositoryJson(scope.hub, scope.repo);
    return c.json({
      total_count: chosen.length,
      check_suites: pageOf(c, chosen).map((suite) => ({
        ...checkSuiteJson(scope, suite),
        repository,
      })),
    });
  });
}
