import { permitWriting } from "../../projects/access.js";
import { createField, deleteField, editField, type FieldEdit } from "../../projects/fields.js";
import { addDraft, addIssue, type DraftEdit, editDraft, setValue } from "../../projects/items.js";
import type { Field, Item, Project } from "../../projects/project.js";
import {
  createProject,
  deleteProject,
  editProject,
  editStatus,
  link,
  type ProjectEdit,
  postStatus,
  type StatusEdit,
} from "../../projects/projects.js";
import type { ValueInput } from "../../projects/values.js";
import type { Repository } from "../../state.js";
import type { Viewer } from "../graph.js";
import { type Node, refuseUnsupported, resolvedId } from "../nodes.js";
import { findOwner, targetOf } from "../targets.js";
import { fieldNode } from "./fields.js";
import { itemNode, projectNode, statusNode } from "./nodes.js";
import { findProjectTarget, type ProjectTarget } from "./targets.js";

/** Each input has those of these fields that the schema requires of it. */
export interface ProjectInput extends ProjectEdit, FieldEdit, DraftEdit, StatusEdit {
  ownerId: string;
  repositoryId: string;
  projectId: string;
  fieldId: string;
  itemId: string;
  contentId: string;
  draftIssueId: string;
  statusUpdateId: string;
  dataType: string;
  value: ValueInput;
  title?: string | null;
  body?: string | null;
}

type Mutations = Record<string, (input: ProjectInput) => object>;

/** Finds something on a board, to change it. */
function changing(viewer: Viewer, id: string): ProjectTarget {
  const target = resolvedId(findProjectTarget(viewer, id), id);
  permitWriting(viewer, target.project.owner);
  return target;
}

function projectOf(viewer: Viewer, id: string): Project {
  const { project, field, item, update } = changing(viewer, id);
  return resolvedId((field ?? item ?? update) ? null : project, id);
}

function itemOf(viewer: Viewer, { projectId, itemId }: ProjectInput): [Project, Item] {
  const project = projectOf(viewer, projectId);
  const target = findProjectTarget(viewer, itemId);
  const isItem = target?.project === project && target.node().__typename === "ProjectV2Item";
  return [project, resolvedId(isItem ? target.item : null, itemId)];
}

function repositoryOf(viewer: Viewer, id: string): Repository {
  const { graph, issue } = targetOf(viewer, id);
  return resolvedId(issue ? null : graph.repo, id);
}

function boardMutations(viewer: Viewer): Mutations {
  const linking =
    (change: typeof link) =>
    (input: ProjectInput): object => {
      const repo = repositoryOf(viewer, input.repositoryId);
      change(viewer, projectOf(viewer, input.projectId), repo);
      return { repository: viewer.within(repo).repository(repo) };
    };
  return {
    createProjectV2: (input) => {
      refuseUnsupported(input, ["ownerId", "title", "repositoryId", "clientMutationId"]);
      const owner = resolvedId(findOwner(viewer.hub, input.ownerId), input.ownerId);
      const repo = input.repositoryId ? repositoryOf(viewer, input.repositoryId) : null;
      const project = createProject(viewer, owner, input.title ?? "", repo);
      return { projectV2: projectNode(viewer, project) };
    },
    updateProjectV2: (input) => {
      const project = projectOf(viewer, input.projectId);
      editProject(viewer, project, input);
      return { projectV2: projectNode(viewer, project) };
    },
    deleteProjectV2: (input) => {
      const project = projectOf(viewer, input.projectId);
      deleteProject(viewer, project);
      return { projectV2: projectNode(viewer, project) };
    },
    linkProjectV2ToRepository: linking(link),
    unlinkProjectV2FromRepository: linking((_, project, repo) => project.repositories.delete(repo)),
  };
}

function fieldMutations(viewer: Viewer): Mutations {
  const payload = (project: Project, field: Field): object => ({
    projectV2Field: fieldNode(field, (): Node => projectNode(viewer, project)),
  });
  return {
    createProjectV2Field: (input) => {
      const { dataType } = input;
      refuseUnsupported({ [dataType]: true }, ["TEXT", "NUMBER", "DATE", "SINGLE_SELECT"]);
      const project = projectOf(viewer, input.projectId);
      return payload(project, createField(viewer.hub, project, dataType, input));
    },
    updateProjectV2Field: (input) => {
      const { project, field: found } = changing(viewer, input.fieldId);
      const field = resolvedId(found, input.fieldId);
      editField(viewer.hub, project, field, input);
      return payload(project, field);
    },
    deleteProjectV2Field: (input) => {
      const { project, field: found } = changing(viewer, input.fieldId);
      const field = resolvedId(found, input.fieldId);
      deleteField(project, field);
      return payload(project, field);
    },
  };
}

function itemMutations(viewer: Viewer): Mutations {
  const setting = (input: ProjectInput, value: ValueInput | null): object => {
    const [project, item] = itemOf(viewer, input);
    const target = findProjectTarget(viewer, input.fieldId);
    const field = resolvedId(target?.project === project ? target.field : null, input.fieldId);
    setValue(viewer.hub, item, field, value);
    return { projectV2Item: itemNode(viewer, project, item) };
  };
  const archiving = (input: ProjectInput, archived: boolean): object => {
    const [project, item] = itemOf(viewer, input);
    item.archived = archived;
    return { item: itemNode(viewer, project, item) };
  };
  return {
    addProjectV2ItemById: (input) => {
      const project = projectOf(viewer, input.projectId);
      const { graph, issue, post } = targetOf(viewer, input.contentId);
      const content = resolvedId(post === issue ? issue : null, input.contentId);
      return { item: itemNode(viewer, project, addIssue(viewer, project, graph.repo, content)) };
    },
    addProjectV2DraftIssue: (input) => {
      refuseUnsupported(input, ["projectId", "title", "body", "clientMutationId"]);
      const project = projectOf(viewer, input.projectId);
      return { projectItem: itemNode(viewer, project, addDraft(viewer, project, input)) };
    },
    updateProjectV2DraftIssue: (input) => {
      refuseUnsupported(input, ["draftIssueId", "title", "body", "clientMutationId"]);
      const { item, node } = changing(viewer, input.draftIssueId);
      const draft = item?.content.kind === "draft" ? item.content : null;
      editDraft(resolvedId(draft, input.draftIssueId), input);
      return { draftIssue: node };
    },
    updateProjectV2ItemFieldValue: (input) => setting(input, input.value),
    clearProjectV2ItemFieldValue: (input) => setting(input, null),
    archiveProjectV2Item: (input) => archiving(input, true),
    unarchiveProjectV2Item: (input) => archiving(input, false),
    deleteProjectV2Item: (input) => {
      const [project, item] = itemOf(viewer, input);
      project.items = project.items.filter((other) => other !== item);
      return { deletedItemId: input.itemId };
    },
  };
}

function statusMutations(viewer: Viewer): Mutations {
  return {
    createProjectV2StatusUpdate: (input) => {
      const project = projectOf(viewer, input.projectId);
      return { statusUpdate: statusNode(viewer, project, postStatus(viewer, project, input)) };
    },
    updateProjectV2StatusUpdate: (input) => {
      const { update, node } = changing(viewer, input.statusUpdateId);
      editStatus(resolvedId(update, input.statusUpdateId), input);
      return { statusUpdate: node };
    },
    deleteProjectV2StatusUpdate: ({ statusUpdateId }) => {
      const { project, update } = changing(viewer, statusUpdateId);
      const gone = resolvedId(update, statusUpdateId);
      project.statusUpdates = project.statusUpdates.filter((other) => other !== gone);
      return { deletedStatusUpdateId: statusUpdateId, projectV2: projectNode(viewer, project) };
    },
  };
}

/** A board's `updatedAt` moves only when a mutation has gone through. */
function touching(viewer: Viewer, mutate: Mutations[string]): Mutations[string] {
  return (input) => {
    const id = input.projectId ?? input.fieldId ?? input.draftIssueId ?? input.statusUpdateId;
    const project = findProjectTarget(viewer, id ?? "")?.project;
    const payload = mutate(input);
    if (project) {
      project.updatedAt = viewer.hub.clock.timestamp();
    }
    return payload;
  };
}

export function projectMutations(viewer: Viewer): Mutations {
  const mutations = {
    ...boardMutations(viewer),
    ...fieldMutations(viewer),
    ...itemMutations(viewer),
    ...statusMutations(viewer),
  };
  return Object.fromEntries(
    Object.entries(mutations).map(([name, mutate]) => [name, touching(viewer, mutate)]),
  );
}
