import { ApiError } from "../errors.js";
import type { Hub } from "../hub.js";
import type { Issue, Pull, Repository } from "../state.js";
import type { Caller } from "./access.js";
import { type Draft, type Field, holds, type Item, type Project } from "./project.js";
import { checkName, checkValue, type ValueInput } from "./values.js";

const MAX_ITEMS = 50_000;

export interface DraftEdit {
  title?: string | null;
  body?: string | null;
}

function addItem({ hub, actor }: Caller, project: Project, content: Item["content"]): Item {
  if (project.items.length >= MAX_ITEMS) {
    throw new ApiError(422, `Projects cannot have more than ${MAX_ITEMS} items`);
  }
  const now = hub.clock.timestamp();
  const item: Item = {
    id: hub.nextSmallId(),
    content,
    values: new Map(),
    archived: false,
    creator: actor.account,
    createdAt: now,
    updatedAt: now,
  };
  project.items.push(item);
  return item;
}

/** Gives the item that is there already, if there is one. */
export function addIssue(
  caller: Caller,
  project: Project,
  repo: Repository,
  issue: Issue | Pull,
): Item {
  const present = project.items.find((item) => holds(item, issue));
  return present ?? addItem(caller, project, { kind: "linked", repo, issue });
}

export function addDraft(caller: Caller, project: Project, edit: DraftEdit): Item {
  const draft: Draft = { kind: "draft", id: caller.hub.nextSmallId(), title: "", body: "" };
  editDraft(draft, edit);
  return addItem(caller, project, draft);
}

export function editDraft(draft: Draft, { title, body }: DraftEdit): void {
  checkName("Title", title ?? draft.title);
  draft.title = title ?? draft.title;
  draft.body = body ?? draft.body;
}

/** Null clears the value. */
export function setValue(hub: Hub, item: Item, field: Field, value: ValueInput | null): void {
  if (item.archived) {
    throw new ApiError(422, "The item is archived and cannot be updated");
  }
  if (value === null) {
    item.values.delete(field);
  } else {
    item.values.set(field, checkValue(field, value));
  }
  item.updatedAt = hub.clock.timestamp();
}
