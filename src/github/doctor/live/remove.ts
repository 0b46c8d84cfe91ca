import { z } from "zod";
import { unless } from "../../errors.js";
import { graphql } from "../../graphql.js";
import type { RestApi } from "../repository.js";
import { type Thread, threadsSchema } from "./write.js";

/** False when there was none. */
export async function removeRuleset({ octokit, at }: RestApi, name: string): Promise<boolean> {
  const rulesets = await octokit.paginate(octokit.rest.repos.getRepoRulesets, {
    ...at,
    per_page: 100,
  });
  const ruleset_id = rulesets.find((ruleset) => ruleset.name === name)?.id;
  if (ruleset_id !== undefined) {
    await octokit.rest.repos.deleteRepoRuleset({ ...at, ruleset_id });
  }
  return ruleset_id !== undefined;
}

/** False when there was none. It looks first, since a missing ref and a refusal are both 422. */
export async function removeBranch({ octokit, at }: RestApi, branch: string): Promise<boolean> {
  const place = { ...at, ref: `heads/${branch}` };
  const present = await unless([404], octokit.rest.git.getRef(place));
  if (present !== null) {
    await octokit.rest.git.deleteRef(place);
  }
  return present !== null;
}

/** For an issue or a pull request that GitHub may have made, though its reply was lost. */
export async function findThread({ octokit, at }: RestApi, title: string): Promise<Thread | null> {
  const { data } = await octokit.rest.issues.listForRepo({ ...at, state: "all", per_page: 100 });
  return threadsSchema.parse(data).find((thread) => thread.title === title) ?? null;
}

export async function closePull({ octokit, at }: RestApi, pull_number: number): Promise<void> {
  if ((await octokit.rest.pulls.get({ ...at, pull_number })).data.state === "open") {
    await octokit.rest.pulls.update({ ...at, pull_number, state: "closed" });
  }
}

export async function closeIssue({ octokit, at }: RestApi, issue_number: number): Promise<void> {
  const closed = { state: "closed", state_reason: "not_planned" } as const;
  await octokit.rest.issues.update({ ...at, issue_number, ...closed });
}

export async function deleteIssue({ octokit }: RestApi, { node_id: id }: Thread): Promise<void> {
  const document = `mutation DeleteIssue($id: ID!) {
    deleteIssue(input: { issueId: $id }) { repository { id } }
  }`;
  await graphql(octokit, document, { id }, z.object({ deleteIssue: z.object({}) }));
}
