import type { Hub } from "../hub.js";
import type { Account, Issue, Pull, Repository } from "../state.js";

export interface Option {
  id: string;
  name: string;
  color: string;
  description: string;
}

export interface Field {
  id: number;
  name: string;
  /** One of GraphQL's `ProjectV2FieldType`. */
  dataType: string;
  builtIn: boolean;
  options: Option[];
}

export interface Draft {
  kind: "draft";
  id: number;
  title: string;
  body: string;
}

export interface Item {
  id: number;
  content: Draft | { kind: "linked"; repo: Repository; issue: Issue | Pull };
  /** A single select holds the id of its option. */
  values: Map<Field, string | number>;
  archived: boolean;
  creator: Account;
  createdAt: string;
  updatedAt: string;
}

export interface StatusUpdate {
  id: number;
  status: string | null;
  body: string | null;
  startDate: string | null;
  targetDate: string | null;
  creator: Account;
  createdAt: string;
}

export interface Project {
  id: number;
  number: number;
  owner: Account;
  creator: Account;
  title: string;
  shortDescription: string | null;
  readme: string | null;
  public: boolean;
  closed: boolean;
  deleted: boolean;
  repositories: Set<Repository>;
  fields: Field[];
  items: Item[];
  /** Oldest first. */
  statusUpdates: StatusUpdate[];
  createdAt: string;
  updatedAt: string;
}

const registers = new WeakMap<Hub, Project[]>();

/** Deleted ones too, whose numbers are never given again. */
export function everyProject(hub: Hub): Project[] {
  const projects = registers.get(hub) ?? [];
  registers.set(hub, projects);
  return projects;
}

export function liveProjects(hub: Hub): Project[] {
  return everyProject(hub).filter(({ deleted }) => !deleted);
}

/** A deleted issue leaves every board. */
export function dropIssue(hub: Hub, issue: Issue): void {
  for (const project of everyProject(hub)) {
    project.items = project.items.filter((item) => !holds(item, issue));
  }
}

export function holds({ content }: Item, issue: Issue | Pull): boolean {
  return content.kind === "linked" && content.issue === issue;
}

export function projectPath({ owner, number }: Project): string {
  return `/${owner.type === "Organization" ? "orgs" : "users"}/${owner.login}/projects/${number}`;
}

export function titleOf({ content }: Item): string {
  return content.kind === "draft" ? content.title : content.issue.title;
}

export function chosenOption(item: Item, field: Field): Option | undefined {
  return field.options.find(({ id }) => id === item.values.get(field));
}
