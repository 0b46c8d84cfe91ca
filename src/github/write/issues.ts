import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

export interface IssueAddress {
  number: number;
  node_id: string;
  url: string;
}

export interface NewIssue {
  title: string;
  body: string;
  labels: string[];
}

const createdSchema = z
  .object({ number: z.number(), node_id: z.string(), html_url: z.string() })
  .transform(({ number, node_id, html_url }) => ({ number, node_id, url: html_url }));

export async function createIssue(api: RepositoryApi, issue: NewIssue): Promise<IssueAddress> {
  const { data } = await api.octokit.rest.issues.create({ ...api.at, ...issue });
  return createdSchema.parse(data);
}

export interface IssueEdit {
  title?: string;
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

export function addLabel(api: RepositoryApi, number: number, label: string): Promise<void> {
  return addLabels(api, number, [label]);
}

export async function addLabels(
  api: RepositoryApi,
  number: number,
  labels: string[],
): Promise<void> {
  await api.octokit.rest.issues.addLabels({ ...api.at, issue_number: number, labels });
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
