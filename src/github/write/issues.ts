import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

const createdSchema = z
  .object({ number: z.number(), html_url: z.string() })
  .transform(({ number, html_url }) => ({ number, url: html_url }));

export async function createIssue(
  api: RepositoryApi,
  issue: { title: string; body: string; labels: string[] },
): Promise<{ number: number; url: string }> {
  const { data } = await api.octokit.rest.issues.create({ ...api.at, ...issue });
  return createdSchema.parse(data);
}

export interface IssueEdit {
  body?: string;
  state?: "open" | "closed";
  state_reason?: "completed" | "not_planned" | "reopened";
}

export async function editIssue(
  api: RepositoryApi,
  number: number,
  edit: IssueEdit,
): Promise<void> {
  await api.octokit.rest.issues.update({ ...api.at, issue_number: number, ...edit });
}

export async function addLabel(api: RepositoryApi, number: number, label: string): Promise<void> {
  await api.octokit.rest.issues.addLabels({ ...api.at, issue_number: number, labels: [label] });
}

export async function removeLabel(
  api: RepositoryApi,
  number: number,
  label: string,
): Promise<void> {
  await unless(
    [404],
    api.octokit.rest.issues.removeLabel({ ...api.at, issue_number: number, name: label }),
  );
}
