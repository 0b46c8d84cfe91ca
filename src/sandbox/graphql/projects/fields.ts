import { nodeId } from "../../json/accounts.js";
import { chosenOption, type Field, type Item, titleOf } from "../../projects/project.js";
import type { Node } from "../nodes.js";

function typeOf({ dataType }: Field): string {
  return dataType === "SINGLE_SELECT" ? "ProjectV2SingleSelectField" : "ProjectV2Field";
}

export function fieldId(field: Field): string {
  return nodeId(typeOf(field), field.id);
}

export function fieldNode(field: Field, project: () => Node): Node {
  return {
    __typename: typeOf(field),
    id: fieldId(field),
    databaseId: field.id,
    name: field.name,
    dataType: field.dataType,
    isIssueField: false,
    project,
    options: ({ names }: { names?: string[] | null }) =>
      field.options.filter(({ name }) => names?.includes(name) ?? true),
  };
}

function valueFields(item: Item, field: Field): Node | null {
  if (field.dataType === "TITLE") {
    return { __typename: "ProjectV2ItemFieldTextValue", text: titleOf(item) };
  }
  const value = item.values.get(field);
  if (value === undefined) {
    return null;
  }
  switch (field.dataType) {
    case "TEXT":
      return { __typename: "ProjectV2ItemFieldTextValue", text: value };
    case "NUMBER":
      return { __typename: "ProjectV2ItemFieldNumberValue", number: value };
    case "DATE":
      return { __typename: "ProjectV2ItemFieldDateValue", date: value };
    default:
      return {
        __typename: "ProjectV2ItemFieldSingleSelectValue",
        ...chosenOption(item, field),
        optionId: value,
      };
  }
}

/** Null where the item has no value. */
export function valueNode(item: Item, field: Field, project: () => Node): Node | null {
  const value = valueFields(item, field);
  return (
    value && {
      ...value,
      id: nodeId(value.__typename, `${item.id}:${field.id}`),
      field: () => fieldNode(field, project),
    }
  );
}
