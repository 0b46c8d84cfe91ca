import { z } from "zod";
import { reading, sameName } from "../access.js";
import { createLabel, deleteLabel, findLabel, setLabels } from "../domain/labels.js";
import { found } from "../errors.js";
import { bodyOf, type Call, enter, param, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import { labelJson } from "../json/issues.js";
import { ISSUE, issueAt, REPO } from "./routes.js";

const READING = reading("issues", "pull_requests");

export const labelNamesSchema = z.array(
  z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]),
);

const namesSchema = z.union([
  labelNamesSchema,
  z.object({ labels: labelNamesSchema }).transform(({ labels }) => labels),
]);

const labelSchema = z.object({
  name: z.string(),
  color: z
    .string()
    .regex(/^[0-9a-f]{6}$/i)
    .default("ededed"),
  description: z.string().max(100).nullable().default(null),
});

function relabel(c: Call, change: (names: string[]) => string[]): Response {
  const scope = enter(c, READING);
  const issue = issueAt(c, scope);
  setLabels(scope, issue, change(issue.labels.map(({ name }) => name)));
  return c.json(issue.labels.map((label) => labelJson(scope, label)));
}

export function mountLabels(server: Server): void {
  server.get(`${REPO}/labels`, (c) => {
    const scope = enter(c, READING);
    return c.json(pageOf(c, scope.repo.labels).map((label) => labelJson(scope, label)));
  });

  server.post(`${REPO}/labels`, (c) => {
    const scope = enter(c, READING);
    return c.json(labelJson(scope, createLabel(scope, bodyOf(c, labelSchema))), 201);
  });

  server.get(`${REPO}/labels/:name`, (c) => {
    const scope = enter(c, READING);
    return c.json(labelJson(scope, found(findLabel(scope.repo, param(c, "name")))));
  });

  server.delete(`${REPO}/labels/:name`, (c) => {
    const scope = enter(c, READING);
    deleteLabel(scope, found(findLabel(scope.repo, param(c, "name"))));
    return c.body(null, 204);
  });

  server.get(`${ISSUE}/labels`, (c) => {
    const scope = enter(c, READING);
    return c.json(pageOf(c, issueAt(c, scope).labels).map((label) => labelJson(scope, label)));
  });

  server.post(`${ISSUE}/labels`, (c) =>
    relabel(c, (names) => [...names, ...bodyOf(c, namesSchema)]),
  );
  server.put(`${ISSUE}/labels`, (c) => relabel(c, () => bodyOf(c, namesSchema)));

  server.delete(`${ISSUE}/labels/:name`, (c) =>
    relabel(c, (names) => {
      const gone = found(
        names.find((name) => sameName(name, param(c, "name"))),
        "Label does not exist",
      );
      return names.filter((name) => name !== gone);
    }),
  );
}
