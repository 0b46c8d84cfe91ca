import { canSee, sameName } from "../../access.js";
import { nodeId } from "../../json/accounts.js";
import { mayRead, mayUpdate, permitListing } from "../../projects/access.js";
import {
  type Field,
  holds,
  type Item,
  liveProjects,
  type Project,
  projectPath,
  type StatusUpdate,
} from "../../projects/project.js";
import type { Account, Issue, Pull, Repository } from "../../state.js";
import { accountNode } from "../accounts.js";
import type { Viewer } from "../graph.js";
import {
  connection,
  type Node,
  type PageArguments,
  refuseUnsupported,
  resolved,
} from "../nodes.js";
import { fieldNode, valueNode } from "./fields.js";

interface Ordered extends PageArguments {
  orderBy?: { field: string; direction: string } | null;
  query?: string | null;
}

/** `items` are oldest first, which is also their order by number and by position. */
function ordered<T>(items: readonly T[], { orderBy }: Ordered): readonly T[] {
  if (orderBy && !["NUMBER", "CREATED_AT", "POSITION"].includes(orderBy.field)) {
    refuseUnsupported({ [`orderBy ${orderBy.field}`]: true }, []);
  }
  return orderBy?.direction === "DESC" ? items.toReversed() : items;
}

function fieldNamed(project: Project, name: string): Field | undefined {
  return project.fields.find((field) => sameName(field.name, name));
}

export function readableProjects(viewer: Viewer): Project[] {
  return liveProjects(viewer.hub).filter((project) => mayRead(viewer, project));
}

/** The way to an owner's boards, or to those of them that are linked to a repository. */
export function projectFields(
  viewer: Viewer,
  owner: Account,
  repo?: Repository,
): Record<string, unknown> {
  const projects = (): Project[] => {
    permitListing(viewer, owner);
    return readableProjects(viewer).filter(
      (project) => project.owner === owner && (!repo || project.repositories.has(repo)),
    );
  };
  return {
    projectV2: ({ number }: { number: number }) => {
      const project = projects().find((each) => each.number === number);
      return projectNode(viewer, resolved(project, `a ProjectV2 with the number ${number}`));
    },
    projectsV2: (page: Ordered) => {
      const words = page.query?.toLowerCase() ?? "";
      refuseUnsupported({ "query with qualifiers": words.includes(":") }, []);
      const chosen = projects().filter(({ title }) => title.toLowerCase().includes(words));
      return connection(page, ordered(chosen, page), (project) => projectNode(viewer, project));
    },
  };
}

export function ownerNode(viewer: Viewer, owner: Account): Node {
  return { ...accountNode(viewer.hub, owner), ...projectFields(viewer, owner) };
}

/** Unlike a board's own list, an issue's includes archived items unless told not to. */
export function projectItemsField(viewer: Viewer, issue: Issue | Pull): unknown {
  return (page: PageArguments & { includeArchived?: boolean }) => {
    const nodes = readableProjects(viewer).flatMap((project) =>
      project.items
        .filter((item) => holds(item, issue) && (page.includeArchived || !item.archived))
        .map((item) => itemNode(viewer, project, item)),
    );
    return connection(page, nodes, (node) => node);
  };
}

export function projectNode(viewer: Viewer, project: Project): Node {
  const self = (): Node => projectNode(viewer, project);
  return {
    __typename: "ProjectV2",
    ...project,
    id: nodeId("ProjectV2", project.id),
    databaseId: project.id,
    fullDatabaseId: String(project.id),
    url: viewer.hub.origin + projectPath(project),
    resourcePath: projectPath(project),
    owner: () => ownerNode(viewer, project.owner),
    creator: accountNode(viewer.hub, project.creator),
    viewerCanUpdate: mayUpdate(viewer, project),
    repositories: (page: PageArguments) => {
      const seen = [...project.repositories].filter((repo) => canSee({ ...viewer, repo }));
      return connection(page, seen, (repo) => viewer.within(repo).repository(repo));
    },
    field: ({ name }: { name: string }) =>
      fieldNode(resolved(fieldNamed(project, name), `a field with the name ${name}`), self),
    fields: (page: Ordered) =>
      connection(page, ordered(project.fields, page), (field) => fieldNode(field, self)),
    items: (page: Ordered & { archivedStates?: string[] | null }) => {
      refuseUnsupported({ query: Boolean(page.query) }, []);
      const states = page.archivedStates ?? ["NOT_ARCHIVED"];
      const chosen = project.items.filter(({ archived }) =>
        states.includes(archived ? "ARCHIVED" : "NOT_ARCHIVED"),
      );
      return connection(page, ordered(chosen, page), (item) => itemNode(viewer, project, item));
    },
    statusUpdates: (page: Ordered) =>
      connection(page, ordered(project.statusUpdates, page), (update) =>
        statusNode(viewer, project, update),
      ),
  };
}

function itemType(viewer: Viewer, { content }: Item): string {
  if (content.kind === "draft") {
    return "DRAFT_ISSUE";
  }
  if (!canSee({ ...viewer, repo: content.repo })) {
    return "REDACTED";
  }
  return content.issue.kind === "pull" ? "PULL_REQUEST" : "ISSUE";
}

export function contentNode({ hub, within }: Viewer, { content, creator, createdAt }: Item): Node {
  if (content.kind === "linked") {
    return within(content.repo).issue(content.issue);
  }
  return {
    __typename: "DraftIssue",
    ...content,
    id: nodeId("DraftIssue", content.id),
    creator: accountNode(hub, creator),
    createdAt,
  };
}

export function itemNode(viewer: Viewer, project: Project, item: Item): Node {
  const type = itemType(viewer, item);
  const parent = (): Node => projectNode(viewer, project);
  const valueIn = (field: Field | undefined): Node | null =>
    field && type !== "REDACTED" ? valueNode(item, field, parent) : null;
  return {
    __typename: "ProjectV2Item",
    id: nodeId("ProjectV2Item", item.id),
    databaseId: item.id,
    fullDatabaseId: String(item.id),
    type,
    isArchived: item.archived,
    creator: () => accountNode(viewer.hub, item.creator),
    createdAt: item.createdAt,
    updatedAt: item.updatedAt,
    project: parent,
    content: () => (type === "REDACTED" ? null : contentNode(viewer, item)),
    fieldValueByName: ({ name }: { name: string }) => valueIn(fieldNamed(project, name)),
    fieldValues: (page: PageArguments) => {
      const values = project.fields.flatMap((field) => valueIn(field) ?? []);
      return connection(page, values, (node) => node);
    },
  };
}

export function statusNode(viewer: Viewer, project: Project, update: StatusUpdate): Node {
  return {
    __typename: "ProjectV2StatusUpdate",
    ...update,
    id: nodeId("ProjectV2StatusUpdate", update.id),
    databaseId: update.id,
    creator: accountNode(viewer.hub, update.creator),
    project: () => projectNode(viewer, project),
  };
}
