import { z } from "zod";
import { reading, sameName } from "../access.js";
import { editIssue, type IssueEdit, openIssue, setLocked } from "../domain/issues.js";
import { bodyOf, enter, queryOf, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import { issueJson } from "../json/issues.js";
import { labelNamesSchema } from "./labels.js";
import { changedSince, listed, listingSchema, sinceSchema } from "./listing.js";
import { ISSUE, issueAt, REPO } from "./routes.js";

const titleSchema = z.union([z.string(), z.number().transform(String)]);

const editSchema = z.object({
  title: titleSchema.optional(),
  body: z.string().nullish(),
  state: z.enum(["open", "closed"]).optional(),
  state_reason: z.enum(["completed", "not_planned", "duplicate", "reopened"]).nullish(),
  labels: labelNamesSchema.optional(),
  assignees: z.array(z.string()).optional(),
});

const listSchema = listingSchema.extend({
  labels: z.string().default(""),
  creator: z.string().optional(),
  since: sinceSchema,
});

function toEdit({ body, state_reason, ...rest }: z.infer<typeof editSchema>): IssueEdit {
  return { ...rest, body: body === null ? "" : body, stateReason: state_reason };
}

export function mountIssues(server: Server): void {
  server.get(`${REPO}/issues`, (c) => {
    const scope = enter(c, reading("issues"));
    const query = queryOf(c, listSchema);
    const labels = query.labels.split(",").filter(Boolean);
    const chosen = [...scope.repo.issues.values()].filter(
      (issue) =>
        changedSince(issue, query.since) &&
        sameName(issue.author.login, query.creator ?? issue.author.login) &&
        labels.every((name) => issue.labels.some((label) => sameName(label.name, name.trim()))),
    );
    return c.json(pageOf(c, listed(chosen, query)).map((issue) => issueJson(scope, issue)));
  });

  server.post(`${REPO}/issues`, (c) => {
    const scope = enter(c, reading("issues"));
    const fields = bodyOf(c, editSchema.extend({ title: titleSchema }));
    return c.json(
      issueJson(scope, openIssue(scope, { ...toEdit(fields), title: fields.title })),
      201,
    );
  });

  server.get(ISSUE, (c) => {
    const scope = enter(c, reading("issues"));
    return c.json(issueJson(scope, issueAt(c, scope)));
  });

  server.on(["PUT", "DELETE"], `${ISSUE}/lock`, (c) => {
    const scope = enter(c, reading("issues", "pull_requests"));
    setLocked(scope, issueAt(c, scope), c.req.method === "PUT");
    return c.body(null, 204);
  });

  server.patch(ISSUE, (c) => {
    const scope = enter(c, reading("issues", "pull_requests"));
    const issue = issueAt(c, scope);
    editIssue(scope, issue, toEdit(bodyOf(c, editSchema)));
    return c.json(issueJson(scope, issue));
  });
}
