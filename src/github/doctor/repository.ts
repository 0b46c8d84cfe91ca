import { posix } from "node:path";
import { z } from "zod";
import type { RepositoryFacts, Requirement } from "../../model/doctor/facts.js";
import { decodeLeniently } from "../../model/text.js";
import { messageOf } from "../../model/user-error.js";
import type { RepositoryApi } from "../client.js";
import { statusOf, unless } from "../errors.js";

/** Enough for REST, whether the client is the App's or a person's. */
export type RestApi = Pick<RepositoryApi, "octokit" | "at">;

const repositorySchema = z
  .object({
    node_id: z.string(),
    html_url: z.string(),
    default_branch: z.string(),
    archived: z.boolean(),
    has_issues: z.boolean(),
  })
  .transform(({ html_url, ...rest }): RepositoryFacts => ({ ...rest, url: html_url }));

export async function readRepositoryFacts({ octokit, at }: RestApi): Promise<RepositoryFacts> {
  return repositorySchema.parse((await octokit.rest.repos.get(at)).data);
}

export async function readFileAt(
  { octokit, at }: RestApi,
  path: string,
  ref: string,
): Promise<string | null> {
  const reply = await unless([404], octokit.rest.repos.getContent({ ...at, path, ref }));
  const file = reply && z.object({ content: z.string() }).parse(reply.data);
  return file && decodeLeniently(Buffer.from(file.content, "base64"));
}

const checksRuleSchema = z.object({
  parameters: z.object({
    required_status_checks: z.array(
      z.object({ context: z.string(), integration_id: z.number().nullish() }),
    ),
  }),
});

/** From the active rulesets of the repository and of its organisation. */
export async function readRulesetChecks(
  { octokit, at }: RestApi,
  branch: string,
): Promise<Requirement[] | "unavailable"> {
  try {
    const parameters = { ...at, branch, per_page: 100 };
    const rules = await octokit.paginate(octokit.rest.repos.getBranchRules, parameters);
    return rules
      .filter(({ type }) => type === "required_status_checks")
      .flatMap((rule) => checksRuleSchema.parse(rule).parameters.required_status_checks)
      .map(({ context, integration_id }) => ({ name: context, app_id: integration_id ?? null }));
  } catch (error) {
    if (statusOf(error) === 403 && messageOf(error).includes("Upgrade to GitHub")) {
      return "unavailable";
    }
    throw error;
  }
}

const branchSchema = z.object({
  protection: z.object({
    required_status_checks: z
      .object({
        enforcement_level: z.string().optional(),
        checks: z.array(z.object({ context: z.string(), app_id: z.number().nullable() })),
      })
      .optional(),
  }),
});

/** Classic protection's own route needs `administration`, but a branch tells this much to any reader. */
export async function readClassicChecks(
  { octokit, at }: RestApi,
  branch: string,
): Promise<Requirement[]> {
  const { data } = await octokit.rest.repos.getBranch({ ...at, branch });
  const required = branchSchema.parse(data).protection.required_status_checks;
  if (required === undefined || required.enforcement_level === "off") {
    return [];
  }
  return required.checks.map(({ context, app_id }) => ({
    name: context,
    app_id: app_id === -1 ? null : app_id,
  }));
}

/** Null when Actions does not know the file. */
export async function readWorkflowState(
  { octokit, at }: RestApi,
  path: string,
): Promise<string | null> {
  const workflow_id = posix.basename(path);
  const reply = await unless([404], octokit.rest.actions.getWorkflow({ ...at, workflow_id }));
  return reply && z.object({ state: z.string() }).parse(reply.data).state;
}

const variableSchema = z.object({ name: z.string(), value: z.string() });

/** The repository's own, or else the one that its organisation shares with it. */
export async function readVariable({ octokit, at }: RestApi, name: string): Promise<string | null> {
  const { actions } = octokit.rest;
  const own = await unless([404], actions.getRepoVariable({ ...at, name }));
  if (own !== null) {
    return variableSchema.parse(own.data).value;
  }
  // This fails for a caller who can't see the repository, whose 404 above told nothing.
  if ((await octokit.rest.repos.get(at)).data.owner.type !== "Organization") {
    return null;
  }
  const listing = octokit.paginate(actions.listRepoOrganizationVariables, { ...at, per_page: 30 });
  const shared = z.array(variableSchema).parse(await listing);
  return shared.find((variable) => variable.name === name)?.value ?? null;
}
