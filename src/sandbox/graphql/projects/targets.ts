import { nodeId } from "../../json/accounts.js";
import type { Field, Item, Project, StatusUpdate } from "../../projects/project.js";
import type { Viewer } from "../graph.js";
import { type Node, numberIn } from "../nodes.js";
import { fieldId, fieldNode } from "./fields.js";
import { contentNode, itemNode, projectNode, readableProjects, statusNode } from "./nodes.js";

/** What a node id stands for on a board. */
export interface ProjectTarget {
  project: Project;
  node(): Node;
  field?: Field;
  item?: Item;
  update?: StatusUpdate;
}

function findOn(viewer: Viewer, project: Project, id: string): ProjectTarget | undefined {
  const board = (): Node => projectNode(viewer, project);
  const number = numberIn(id);
  if (id === nodeId("ProjectV2", project.id)) {
    return { project, node: board };
  }
  if (id === nodeId("ProjectV2Item", number)) {
    const item = project.items.find((each) => each.id === number);
    return item && { project, item, node: () => itemNode(viewer, project, item) };
  }
  if (id === nodeId("DraftIssue", number)) {
    const item = project.items.find(
      ({ content }) => content.kind === "draft" && content.id === number,
    );
    return item && { project, item, node: () => contentNode(viewer, item) };
  }
  if (id === nodeId("ProjectV2StatusUpdate", number)) {
    const update = project.statusUpdates.find((each) => each.id === number);
    return update && { project, update, node: () => statusNode(viewer, project, update) };
  }
  const field = project.fields.find((each) => fieldId(each) === id);
  return field && { project, field, node: () => fieldNode(field, board) };
}

export function findProjectTarget(viewer: Viewer, id: string): ProjectTarget | undefined {
  return readableProjects(viewer)
    .map((project) => findOn(viewer, project, id))
    .find((target) => target !== undefined);
}
