import type { BoardChange, FieldValue } from "../../model/board.js";

export interface Mutation {
  name: string;
  input: Record<string, unknown>;
  /** The field of the payload that holds a new item. */
  item?: string;
}

const VALUE_KEYS: Record<FieldValue["data_type"], string> = {
  SINGLE_SELECT: "singleSelectOptionId",
  TEXT: "text",
  DATE: "date",
};

const ITEM_MUTATIONS = {
  archive: "archiveProjectV2Item",
  unarchive: "unarchiveProjectV2Item",
  remove: "deleteProjectV2Item",
};

export function mutationFor(
  change: BoardChange,
  projectId: string,
  repositoryId: string,
): Mutation {
  switch (change.kind) {
    case "link":
      return { name: "linkProjectV2ToRepository", input: { projectId, repositoryId } };
    case "create_field":
      return {
        name: "createProjectV2Field",
        input: {
          projectId,
          name: change.name,
          dataType: change.data_type,
          ...(change.options.length > 0 && { singleSelectOptions: change.options }),
        },
      };
    case "replace_options":
      return {
        name: "updateProjectV2Field",
        input: { fieldId: change.field_id, singleSelectOptions: change.options },
      };
    case "add_issue":
      return {
        name: "addProjectV2ItemById",
        input: { projectId, contentId: change.issue_id },
        item: "item",
      };
    case "add_draft":
      return {
        name: "addProjectV2DraftIssue",
        input: { projectId, ...change.draft },
        item: "projectItem",
      };
    case "edit_draft":
      return {
        name: "updateProjectV2DraftIssue",
        input: { draftIssueId: change.draft_id, ...change.draft },
      };
    case "archive":
    case "unarchive":
    case "remove":
      return { name: ITEM_MUTATIONS[change.kind], input: { projectId, itemId: change.item_id } };
    case "set_value":
      return {
        name: "updateProjectV2ItemFieldValue",
        input: {
          projectId,
          itemId: change.item_id,
          fieldId: change.value.field_id,
          value: { [VALUE_KEYS[change.value.data_type]]: change.value.value },
        },
      };
    case "clear_value":
      return {
        name: "clearProjectV2ItemFieldValue",
        input: { projectId, itemId: change.item_id, fieldId: change.field_id },
      };
    case "post_report":
      return { name: "createProjectV2StatusUpdate", input: { projectId, ...change.report } };
    case "edit_report":
      return {
        name: "updateProjectV2StatusUpdate",
        input: { statusUpdateId: change.report_id, ...change.report },
      };
  }
}
