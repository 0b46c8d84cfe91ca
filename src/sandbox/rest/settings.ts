import { z } from "zod";
import { writing } from "../access.js";
import { findWorkflow } from "../actions/workflows.js";
import { ApiError, found } from "../errors.js";
import { bodyOf, enter, param, type Server } from "../http/context.js";
import { ACTIONS } from "./routes.js";

const VARIABLES = `${ACTIONS}/variables`;
/** A permission of its own, which `actions` does not include. */
const WRITING = writing("actions_variables");
const READING = { ...WRITING, level: "read" } as const;

/** Of a variable or a secret. */
export const settingNameSchema = z
  .string()
  .toUpperCase()
  .regex(/^(?!GITHUB_)[A-Z_]\w*$/);

const variableSchema = z.strictObject({
  name: settingNameSchema,
  value: z.string().min(1),
});

function mountVariables(server: Server): void {
  server.post(VARIABLES, (c) => {
    const { hub, repo } = enter(c, WRITING);
    const { name, value } = bodyOf(c, variableSchema);
    if (repo.variables.has(name)) {
      throw new ApiError(409, "Already exists - Variable already exists");
    }
    const now = hub.clock.timestamp();
    repo.variables.set(name, { value, createdAt: now, updatedAt: now });
    return c.json({}, 201);
  });

  server.get(`${VARIABLES}/:name`, (c) => {
    const { repo } = enter(c, READING);
    const name = param(c, "name").toUpperCase();
    const { value, createdAt, updatedAt } = found(repo.variables.get(name));
    return c.json({ name, value, created_at: createdAt, updated_at: updatedAt });
  });

  server.delete(`${VARIABLES}/:name`, (c) => {
    const { repo } = enter(c, WRITING);
    const name = param(c, "name").toUpperCase();
    found(repo.variables.get(name));
    repo.variables.delete(name);
    return c.body(null, 204);
  });

  // The organisation has none.
  server.get(`${ACTIONS}/organization-variables`, (c) => {
    enter(c, READING);
    return c.json({ total_count: 0, variables: [] });
  });
}

/** A repository's settings for Actions. */
export function mountSettings(server: Server): void {
  mountVariables(server);

  for (const verb of ["enable", "disable"]) {
    server.put(`${ACTIONS}/workflows/:workflow/${verb}`, (c) => {
      const scope = enter(c, writing("actions"));
      const { path } = found(findWorkflow(scope, param(c, "workflow")));
      scope.repo.disabledWorkflows[verb === "disable" ? "add" : "delete"](path);
      return c.body(null, 204);
    });
  }
}
