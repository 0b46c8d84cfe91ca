import { permit, reading } from "../access.js";
import { ApiError } from "../errors.js";
import type { Account, Repository } from "../state.js";
import { type Caller, permitAdministering, permitWriting } from "./access.js";
import { builtInFields } from "./fields.js";
import { everyProject, type Project, type StatusUpdate } from "./project.js";
import { checkDate, checkName } from "./values.js";

export type ProjectEdit = {
  [Key in "title" | "shortDescription" | "readme" | "public" | "closed"]?: Project[Key] | null;
};

export type StatusEdit = Partial<
  Pick<StatusUpdate, "status" | "body" | "startDate" | "targetDate">
>;

/** Nothing stops a second board of the same title. */
export function createProject(
  caller: Caller,
  owner: Account,
  title: string,
  repo: Repository | null,
): Project {
  const { hub, actor } = caller;
  permitWriting(caller, owner);
  checkName("Title", title);
  const now = hub.clock.timestamp();
  const project: Project = {
    id: hub.nextSmallId(),
    number: everyProject(hub).filter((each) => each.owner === owner).length + 1,
    owner,
    creator: actor.account,
    title,
    shortDescription: null,
    readme: null,
    public: false,
    closed: false,
    deleted: false,
    repositories: new Set(),
    fields: builtInFields(hub),
    items: [],
    statusUpdates: [],
    createdAt: now,
    updatedAt: now,
  };
  if (repo) {
    link(caller, project, repo);
  }
  everyProject(hub).push(project);
  return project;
}

export function editProject(caller: Caller, project: Project, edit: ProjectEdit): void {
  if (typeof edit.public === "boolean") {
    permitAdministering(caller, project);
  }
  checkName("Title", edit.title ?? project.title);
  project.title = edit.title ?? project.title;
  project.shortDescription = edit.shortDescription ?? project.shortDescription;
  project.readme = edit.readme ?? project.readme;
  project.public = edit.public ?? project.public;
  project.closed = edit.closed ?? project.closed;
}

export function deleteProject(caller: Caller, project: Project): void {
  permitAdministering(caller, project);
  project.deleted = true;
}

export function link(caller: Caller, project: Project, repo: Repository): void {
  permit({ ...caller, repo }, { ...reading("contents"), role: "write" });
  if (repo.owner !== project.owner) {
    throw new ApiError(
      422,
      "Only projects owned by the same owner as the repository can be linked.",
    );
  }
  project.repositories.add(repo);
}

export function postStatus(
  { hub, actor }: Caller,
  project: Project,
  edit: StatusEdit,
): StatusUpdate {
  const update: StatusUpdate = {
    id: hub.nextSmallId(),
    status: null,
    body: null,
    startDate: null,
    targetDate: null,
    creator: actor.account,
    createdAt: hub.clock.timestamp(),
  };
  editStatus(update, edit);
  project.statusUpdates.push(update);
  return update;
}

export function editStatus(update: StatusUpdate, edit: StatusEdit): void {
  const { status, body, startDate, targetDate } = { ...update, ...edit };
  Object.assign(update, {
    status,
    body,
    startDate: startDate && checkDate(startDate),
    targetDate: targetDate && checkDate(targetDate),
  });
}
