import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

/** Safe to repeat: an issue that has a parent keeps it. An Enterprise Server may have no sub-issues. */
export async function addSubIssue(
  api: RepositoryApi,
  parent: number,
  child: number,
): Promise<void> {
  const { issues } = api.octokit.rest;
  const ofChild = { ...api.at, issue_number: child };
  if ((await unless([404], issues.getParent(ofChild))) === null) {
    // The route takes the issue's id, not its number.
    const { data } = await issues.get(ofChild);
    await unless(
      [404],
      issues.addSubIssue({ ...api.at, issue_number: parent, sub_issue_id: data.id }),
    );
  }
}
