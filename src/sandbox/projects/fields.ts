import { sameName } from "../access.js";
import { ApiError } from "../errors.js";
import type { Hub } from "../hub.js";
import { chosenOption, type Field, type Option, type Project } from "./project.js";
import { checkName } from "./values.js";

const MAX_FIELDS = 50;
const MAX_OPTIONS = 50;

const BUILT_IN = {
  Title: "TITLE",
  Assignees: "ASSIGNEES",
  Status: "SINGLE_SELECT",
  Labels: "LABELS",
  "Linked pull requests": "LINKED_PULL_REQUESTS",
  Milestone: "MILESTONE",
  Repository: "REPOSITORY",
  Reviewers: "REVIEWERS",
};

const STATUSES = [
  { name: "Todo", color: "GREEN", description: "" },
  { name: "In Progress", color: "YELLOW", description: "" },
  { name: "Done", color: "PURPLE", description: "" },
];

export interface FieldEdit {
  name?: string | null;
  singleSelectOptions?: (Omit<Option, "id"> & { id?: string | null })[] | null;
}

export function builtInFields(hub: Hub): Field[] {
  return Object.entries(BUILT_IN).map(([name, dataType]) => ({
    id: hub.nextSmallId(),
    name,
    dataType,
    builtIn: true,
    options: dataType === "SINGLE_SELECT" ? optionsFrom(hub, [], STATUSES) : [],
  }));
}

/** An option that comes without its id is a new one, whatever its name. */
function optionsFrom(
  hub: Hub,
  present: Option[],
  sent: NonNullable<FieldEdit["singleSelectOptions"]>,
): Option[] {
  if (sent.length > MAX_OPTIONS) {
    throw new ApiError(422, `A field can have at most ${MAX_OPTIONS} options`);
  }
  return sent.map(({ id, name, color, description }) => {
    checkName("An option's name", name);
    if (id && !present.some((option) => option.id === id)) {
      throw new ApiError(422, "The single select option Id does not belong to the field");
    }
    return { id: id ?? hub.nextSmallId().toString(16), name, color, description };
  });
}

export function createField(hub: Hub, project: Project, dataType: string, edit: FieldEdit): Field {
  if (project.fields.length >= MAX_FIELDS) {
    throw new ApiError(422, `A project can have at most ${MAX_FIELDS} fields`);
  }
  if (dataType === "SINGLE_SELECT" && !edit.singleSelectOptions?.length) {
    throw new ApiError(422, "At least one singleSelectOption is required for SINGLE_SELECT");
  }
  const field: Field = { id: hub.nextSmallId(), name: "", dataType, builtIn: false, options: [] };
  editField(hub, project, field, edit);
  project.fields.push(field);
  return field;
}

/** The options are replaced whole, but an empty list is ignored. */
export function editField(hub: Hub, project: Project, field: Field, edit: FieldEdit): void {
  const name = edit.name ?? field.name;
  checkName("Name", name);
  if (project.fields.some((other) => other !== field && sameName(other.name, name))) {
    throw new ApiError(422, "Name has already been taken");
  }
  if (field.builtIn && name !== field.name) {
    throw new ApiError(422, "Only custom fields can be renamed");
  }
  if (field.dataType === "SINGLE_SELECT" && edit.singleSelectOptions?.length) {
    field.options = optionsFrom(hub, field.options, edit.singleSelectOptions);
    for (const item of project.items.filter((each) => !chosenOption(each, field))) {
      item.values.delete(field);
    }
  }
  field.name = name;
}

export function deleteField(project: Project, field: Field): void {
  if (field.builtIn) {
    throw new ApiError(422, "Only custom fields can be deleted");
  }
  project.fields = project.fields.filter((other) => other !== field);
  for (const item of project.items) {
    item.values.delete(field);
  }
}
