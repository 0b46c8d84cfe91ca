import type {
  Board,
  BoardChange,
  BoardItem,
  FieldValue,
  Values,
  WantedBoard,
} from "../../model/board.js";
import { FIELDS, fieldFor, named } from "./fields.js";

/** What earlier syncs did, where the board itself can't tell. */
interface History {
  /** The issues that were units. */
  units: readonly string[];
  /** The key of the newest status update that was posted. */
  reported: string | null;
}

type Cell = Omit<FieldValue, "value"> & { value: string | null };

/** The values in the board's own ids, less those for which it has no field or option. */
function cellsOf(board: Board, values: Values | null): Cell[] {
  return FIELDS.flatMap((spec) => {
    const field = fieldFor(board, spec);
    const wanted = values?.[spec.name] ?? null;
    const isOption = wanted !== null && spec.data_type === "SINGLE_SELECT";
    const value = isOption ? named(field?.options ?? [], wanted)?.id : wanted;
    return field && value !== undefined
      ? [{ field_id: field.id, data_type: spec.data_type, value }]
      : [];
  });
}

function filled(cells: Cell[]): FieldValue[] {
  return cells.flatMap(({ value, ...cell }) => (value === null ? [] : [{ ...cell, value }]));
}

function valueChanges(item: BoardItem, cells: Cell[]): BoardChange[] {
  return cells
    .filter(({ field_id, value }) => (item.values[field_id] ?? null) !== value)
    .map(({ value, ...cell }) =>
      value === null
        ? { kind: "clear_value", item_id: item.id, field_id: cell.field_id }
        : { kind: "set_value", item_id: item.id, value: { ...cell, value } },
    );
}

/** A browser saves text with CRLF. */
function sameText(read: string | null, wanted: string): boolean {
  return read?.replaceAll("\r\n", "\n").trim() === wanted.trim();
}

function projectChanges(board: Board, wanted: WantedBoard): BoardChange[] {
  const own = board.items
    .filter(({ draft }) => draft?.body.includes(wanted.project_marker))
    .sort((a, b) => Number(a.archived) - Number(b.archived));
  const changes: BoardChange[] = [];
  const kept = new Set<BoardItem>();
  for (const { marker, values, ...draft } of wanted.projects) {
    const cells = cellsOf(board, values);
    const item = own.find((each) => !kept.has(each) && each.draft?.body.includes(marker));
    if (!item?.draft) {
      changes.push({ kind: "add_draft", draft, values: filled(cells) });
      continue;
    }
    kept.add(item);
    if (item.archived) {
      changes.push({ kind: "unarchive", item_id: item.id });
    }
    if (!sameText(item.draft.title, draft.title) || !sameText(item.draft.body, draft.body)) {
      changes.push({ kind: "edit_draft", draft_id: item.draft.id, draft });
    }
    changes.push(...valueChanges(item, cells));
  }
  // Archived, not deleted, because people may have put values of their own on them.
  const leftOver = own.filter((item) => !kept.has(item) && !item.archived);
  return [...changes, ...leftOver.map(({ id }): BoardChange => ({ kind: "archive", item_id: id }))];
}

/** An issue that is no longer a unit leaves the board, unless a person has made use of its item. */
function retirement(board: Board, item: BoardItem): BoardChange[] {
  const cells = cellsOf(board, null);
  const isUsed = board.fields.some(
    ({ id, data_type }) =>
      data_type !== "TITLE" && id in item.values && !cells.some(({ field_id }) => field_id === id),
  );
  return item.added_by_app && !isUsed
    ? [{ kind: "remove", item_id: item.id }]
    : valueChanges(item, cells);
}

/** Archiving is how people tidy a board, so a unit's archived item stays as it is. */
function unitChanges(board: Board, wanted: WantedBoard, history: History): BoardChange[] {
  const items = new Map(board.items.map((item) => [item.issue_id, item]));
  const changes = wanted.units.flatMap(({ node_id, values }): BoardChange[] => {
    const item = items.get(node_id);
    const cells = cellsOf(board, values);
    if (!item) {
      return [{ kind: "add_issue", issue_id: node_id, values: filled(cells) }];
    }
    return item.archived ? [] : valueChanges(item, cells);
  });
  const units = new Set(wanted.units.map(({ node_id }) => node_id));
  const retirements = history.units.flatMap((id) => {
    const item = items.get(id);
    return item && !item.archived && !units.has(id) ? retirement(board, item) : [];
  });
  return [...changes, ...retirements];
}

export function reportKey(board: Board, wanted: WantedBoard): string {
  return `${board.id} ${wanted.report.marker}`;
}

/** One a week, kept true until the week ends. One that a person deleted is not posted again. */
function reportChanges(board: Board, wanted: WantedBoard, history: History): BoardChange[] {
  const { marker, ...report } = wanted.report;
  const posted = board.reports.find(({ body }) => body?.includes(marker));
  if (!posted) {
    return history.reported === reportKey(board, wanted) ? [] : [{ kind: "post_report", report }];
  }
  return posted.status === report.status && sameText(posted.body, report.body)
    ? []
    : [{ kind: "edit_report", report_id: posted.id, report }];
}

/** How the board's contents differ from what is wanted, with what matters most first. */
export function contentChanges(board: Board, wanted: WantedBoard, history: History): BoardChange[] {
  return [
    ...projectChanges(board, wanted),
    ...reportChanges(board, wanted, history),
    ...unitChanges(board, wanted, history),
  ];
}
