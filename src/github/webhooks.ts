import { z } from "zod";
import type { GitHubEvent, Happening } from "../model/event.js";
import { userSchema } from "./accounts.js";
import { repositorySchema } from "./read/installations.js";
import { commitOrNoneSchema } from "./read/people.js";
import { restCommentSchema } from "./read/posts.js";
import { timeSchema } from "./time.js";

const action = z.string();
const numbered = z.object({ number: z.number() });
const label = z.object({ name: z.string() }).transform(({ name }) => name);
const labels = z
  .array(label.nullable())
  .transform((names) => names.filter((name) => name !== null));
const issue = numbered.extend({ labels: labels.default([]) });

const pull = z
  .object({
    action,
    before: z.string().optional(),
    after: z.string().optional(),
    sender: userSchema,
    pull_request: numbered.extend({
      head: z.object({ sha: z.string() }),
      created_at: timeSchema,
      updated_at: timeSchema,
    }),
  })
  .transform(({ action, before, after, sender: pusher, pull_request: pull }): Happening => {
    const opening = { before: null, after: pull.head.sha, pusher, at: pull.created_at };
    const moved = before && after ? { before, after, pusher, at: pull.updated_at } : null;
    return {
      kind: "pull",
      action,
      number: pull.number,
      push: action === "opened" ? opening : moved,
    };
  });

const review = z
  .object({ action, pull_request: numbered })
  .transform(({ action, pull_request: { number } }): Happening => {
    return { kind: "pull", action, number, push: null };
  });

const issueEvent = z
  .object({
    action,
    issue: issue.extend({ user: userSchema, body: z.string().nullish(), updated_at: timeSchema }),
    label: label.nullish(),
    changes: z.object({ body: z.object({ from: z.string().nullable() }).optional() }).optional(),
  })
  .transform(({ action, issue, label = null, changes }): Happening => {
    const { number, labels, user: author, body, updated_at: at } = issue;
    const edit = changes?.body ? { before: changes.body.from ?? "", after: body ?? "", at } : null;
    return { kind: "issue", action, number, labels, label, author, edit };
  });

const comment = z
  .object({
    action,
    issue: issue.extend({ pull_request: z.object({}).nullish() }),
    comment: restCommentSchema,
    changes: z.object({ body: z.object({ from: z.string() }).optional() }).optional(),
  })
  .transform(
    ({ action, issue, comment, changes }): Happening => ({
      kind: "comment",
      action,
      number: issue.number,
      on: issue.pull_request ? "pull" : "issue",
      labels: issue.labels,
      post: comment,
      previous_body: changes?.body?.from ?? null,
    }),
  );

const push = z
  .object({
    ref: z.string(),
    before: commitOrNoneSchema,
    after: commitOrNoneSchema,
    sender: userSchema,
    repository: z.object({ default_branch: z.string(), pushed_at: timeSchema.nullable() }),
  })
  .transform(({ ref, before, after, sender: pusher, repository }): Happening => {
    const { default_branch, pushed_at: at } = repository;
    return {
      kind: "push",
      ref,
      default_branch,
      push: after && at ? { before, after, pusher, at } : null,
    };
  });

const workflowRun = z
  .object({
    action,
    workflow_run: z.object({
      id: z.number(),
      run_attempt: z.number().default(1),
      display_title: z.string().default(""),
      path: z.string().default(""),
    }),
  })
  .transform(({ action, workflow_run: run }): Happening => {
    const { id, run_attempt: attempt, display_title: name, path } = run;
    return { kind: "run", action, id, attempt, name, path };
  });

const identified = z.object({ id: z.number() });

const check = z.object({
  head_sha: z.string(),
  pull_requests: z.array(numbered.extend({ base: z.object({ repo: identified }) })),
  app: z.object({ id: z.number().nullable() }).nullish(),
});

/** A check also lists pull requests from its branch into a fork, by their numbers there. */
function placeOf(
  { head_sha, pull_requests }: z.infer<typeof check>,
  repository: { id: number },
): { head: string; pulls: number[] } {
  const own = pull_requests.filter(({ base }) => base.repo.id === repository.id);
  return { head: head_sha, pulls: numbersOf(own) };
}

function checkRun(appId: number): z.ZodType<Happening | null> {
  return z
    .object({ action, repository: identified, check_run: check.extend({ name: z.string() }) })
    .transform(({ action, repository, check_run: run }): Happening | null => {
      const where = placeOf(run, repository);
      if (run.app?.id !== appId) {
        return { kind: "check", name: run.name, ...where };
      }
      return action === "rerequested" ? { kind: "recheck", ...where } : null;
    });
}

const checkSuite = z
  .object({ action, repository: identified, check_suite: check })
  .transform(({ action, repository, check_suite: suite }): Happening | null => {
    const where = placeOf(suite, repository);
    return action === "rerequested" ? { kind: "recheck", ...where } : null;
  });

function happeningSchemas(appId: number): Record<string, z.ZodType<Happening | null>> {
  return {
    pull_request: pull,
    pull_request_review: review,
    pull_request_review_thread: review,
    issue_comment: comment,
    issues: issueEvent,
    issue_dependencies: z
      .object({ blocked_issue: numbered.optional(), blocking_issue: numbered.optional() })
      .transform((ends) => ({ kind: "relation", numbers: numbersOf(Object.values(ends)) })),
    sub_issues: z
      .object({ parent_issue: numbered.optional() })
      .transform(({ parent_issue }) => ({ kind: "relation", numbers: numbersOf([parent_issue]) })),
    push,
    workflow_run: workflowRun,
    check_run: checkRun(appId),
    check_suite: checkSuite,
    status: z
      .object({ sha: z.string(), context: z.string() })
      .transform(({ sha, context }) => ({ kind: "check", name: context, head: sha, pulls: [] })),
    merge_group: z
      .object({ merge_group: z.object({ head_sha: z.string(), base_ref: z.string() }) })
      .transform(({ merge_group: { head_sha, base_ref } }) => {
        return { kind: "group", head: head_sha, base_ref: base_ref.replace(/^refs\/heads\//, "") };
      }),
    member: z.unknown().transform(() => ({ kind: "access" })),
    repository: z.unknown().transform(() => ({ kind: "repository" })),
  };
}

function numbersOf(issues: ({ number: number } | undefined)[]): number[] {
  return issues.flatMap((each) => each?.number ?? []);
}

const envelopeSchema = z.object({
  installation: z.object({ id: z.number() }).nullish(),
  repository: repositorySchema.nullish(),
  sender: userSchema,
});

/** Gives a reader of payloads. It answers null for one that can't matter, and throws on a malformed one. */
export function eventReader(appId: number): (name: string, payload: unknown) => GitHubEvent | null {
  const schemas = new Map(Object.entries(happeningSchemas(appId)));
  return (name, payload) => {
    if (name === "ping") {
      return { scope: "app" };
    }
    const { installation, repository, sender } = envelopeSchema.parse(payload);
    if (!installation) {
      return null;
    }
    if (name === "installation" || name === "installation_repositories") {
      return { scope: "installation", installation_id: installation.id };
    }
    const happening = repository && schemas.get(name)?.parse(payload);
    if (!repository || !happening) {
      return null;
    }
    return {
      scope: "repository",
      repository: { ...repository, installation_id: installation.id },
      sender,
      happening,
    };
  };
}
