import { z } from "zod";
import { reading, writing } from "../access.js";
import { rulesetsOn } from "../domain/protection.js";
import { found, invalid } from "../errors.js";
import { bodyOf, type Call, enter, param, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import {
  rulesetJson,
  rulesetSummaryJson,
  rulesJson,
  statusChecksJson,
} from "../json/protection.js";
import { apiUrl, fullName } from "../json/repository.js";
import type { Ruleset } from "../state.js";
import { REPO, withId } from "./routes.js";

const RULESETS = `${REPO}/rulesets`;
const PROTECTION = `${REPO}/branches/:branch{.+}/protection`;
const READING = reading("metadata");
const ADMINISTERING = writing("administration", "admin");
/** Classic protection's word for "any source". */
const ANY_APP = -1;

/** Strict, so that what the sandbox would not enforce is refused rather than ignored. */
const ruleSchema = z.strictObject({
  type: z.literal("required_status_checks"),
  parameters: z.strictObject({
    required_status_checks: z.array(
      z.strictObject({ context: z.string(), integration_id: z.int().optional() }),
    ),
    strict_required_status_checks_policy: z.literal(false),
  }),
});

const refNamesSchema = z.strictObject({
  include: z.array(z.string().regex(/^(?:~ALL|~DEFAULT_BRANCH|refs\/heads\/[^*?[]+)$/)),
  exclude: z.array(z.never()),
});

const rulesetSchema = z.strictObject({
  name: z.string().min(1),
  target: z.literal("branch").optional(),
  enforcement: z.enum(["active", "disabled"]),
  bypass_actors: z.array(z.never()).optional(),
  conditions: z.strictObject({ ref_name: refNamesSchema }).optional(),
  rules: z.array(ruleSchema).optional(),
});

const protectionSchema = z.strictObject({
  required_status_checks: z
    .strictObject({
      strict: z.literal(false),
      contexts: z.array(z.string()).default([]),
      checks: z.array(z.object({ context: z.string(), app_id: z.int().optional() })).default([]),
    })
    .nullable(),
  enforce_admins: z.literal(true),
  required_pull_request_reviews: z.null(),
  restrictions: z.null(),
});

function edited(
  { hub, repo }: Scope,
  ruleset: Ruleset,
  fields: Partial<z.infer<typeof rulesetSchema>>,
): Ruleset {
  const { name = ruleset.name, enforcement = ruleset.enforcement, conditions, rules } = fields;
  if (repo.rulesets.some((other) => other !== ruleset && other.name === name)) {
    throw invalid("Ruleset", "name", "Name must be unique");
  }
  const checks = rules
    ?.flatMap(({ parameters }) => parameters.required_status_checks)
    .map(({ context, integration_id }) => ({ name: context, appId: integration_id ?? null }));
  const sources = [null, ...hub.state.apps.map(({ id }) => id)];
  if (checks?.some(({ appId }) => !sources.includes(appId))) {
    throw invalid("Ruleset", "rules", "Invalid integration ids");
  }
  const include = conditions?.ref_name.include ?? ruleset.include;
  return { id: ruleset.id, name, enforcement, include, checks: checks ?? ruleset.checks };
}

function mountRulesets(server: Server): void {
  server.get(`${REPO}/rules/branches/:branch{.+}`, (c) => {
    const { repo } = enter(c, READING);
    const source = { ruleset_source_type: "Repository", ruleset_source: fullName(repo) };
    const rules = rulesetsOn(repo, param(c, "branch")).flatMap((ruleset) =>
      rulesJson(ruleset).map((rule) => ({ ...rule, ...source, ruleset_id: ruleset.id })),
    );
    return c.json(pageOf(c, rules));
  });

  server.get(RULESETS, (c) => {
    const { repo } = enter(c, READING);
    return c.json(pageOf(c, repo.rulesets).map((each) => rulesetSummaryJson(repo, each)));
  });

  server.post(RULESETS, (c) => {
    const scope = enter(c, ADMINISTERING);
    const fields = bodyOf(c, rulesetSchema);
    const { name, enforcement } = fields;
    const blank = { id: scope.hub.nextSmallId(), name, enforcement, include: [], checks: [] };
    const ruleset = edited(scope, blank, fields);
    scope.repo.rulesets.push(ruleset);
    return c.json(rulesetJson(scope.repo, ruleset), 201);
  });

  server.get(`${RULESETS}/:id`, (c) => {
    const { repo } = enter(c, READING);
    return c.json(rulesetJson(repo, withId(c, repo.rulesets)));
  });

  server.put(`${RULESETS}/:id`, (c) => {
    const scope = enter(c, ADMINISTERING);
    const ruleset = withId(c, scope.repo.rulesets);
    Object.assign(ruleset, edited(scope, ruleset, bodyOf(c, rulesetSchema.partial())));
    return c.json(rulesetJson(scope.repo, ruleset));
  });

  server.delete(`${RULESETS}/:id`, (c) => {
    const { repo } = enter(c, ADMINISTERING);
    const ruleset = withId(c, repo.rulesets);
    repo.rulesets = repo.rulesets.filter((other) => other !== ruleset);
    return c.body(null, 204);
  });
}

function existingBranch(c: Call, { repo }: Scope): string {
  const branch = param(c, "branch");
  found(repo.git.branch(branch), "Branch not found");
  return branch;
}

export function mountProtection(server: Server): void {
  mountRulesets(server);

  server.put(PROTECTION, (c) => {
    const scope = enter(c, ADMINISTERING);
    const branch = existingBranch(c, scope);
    const { contexts = [], checks = [] } = bodyOf(c, protectionSchema).required_status_checks ?? {};
    const protection = {
      checks: [
        ...contexts.map((name) => ({ name, appId: null })),
        ...checks.map(({ context, app_id = ANY_APP }) => ({
          name: context,
          appId: app_id === ANY_APP ? null : app_id,
        })),
      ],
    };
    scope.repo.protections.set(branch, protection);
    const url = `${apiUrl(scope.hub, scope.repo)}/branches/${branch}/protection`;
    const required_status_checks = {
      url: `${url}/required_status_checks`,
      contexts_url: `${url}/required_status_checks/contexts`,
      strict: false,
      ...statusChecksJson(protection),
    };
    return c.json({ url, required_status_checks });
  });

  server.delete(PROTECTION, (c) => {
    const scope = enter(c, ADMINISTERING);
    const branch = existingBranch(c, scope);
    found(scope.repo.protections.get(branch), "Branch not protected");
    scope.repo.protections.delete(branch);
    return c.body(null, 204);
  });
}
