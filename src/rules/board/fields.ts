import type { Board, BoardChange, BoardField, BoardProblem, FieldSpec } from "../../model/board.js";
import { MODES } from "../../model/mode.js";
import { UNIT_TYPE_MEANINGS } from "../../model/unit.js";

function select(name: FieldSpec["name"], options: string[][]): FieldSpec {
  return {
    name,
    spare_name: null,
    data_type: "SINGLE_SELECT",
    options: options.map(([option = "", color = "GRAY", description = ""]) => ({
      name: option,
      color,
      description,
    })),
  };
}

export const FIELDS: readonly FieldSpec[] = [
  select("Frontier", [
    ["FAIL", "RED", "The evidence says that it is broken"],
    ["WARN", "YELLOW", "The evidence is missing, weak or stale"],
    ["PASS", "GREEN", "Fresh evidence says that it works"],
  ]),
  select("State", [
    ["active", "BLUE"],
    ["messy-active", "BLUE"],
    ["blocked", "ORANGE"],
    ["idea"],
    ["paused"],
    ["done", "PURPLE"],
    ["archived"],
  ]),
  {
    ...select("Type", [
      ["project", "PURPLE", "something that the repository delivers"],
      ...Object.entries(UNIT_TYPE_MEANINGS).map(([type, meaning]) => [type, "GRAY", meaning]),
    ]),
    spare_name: "Unit type",
  },
  select(
    "Mode",
    MODES.map((mode) => [mode]),
  ),
  { name: "Next pointer", spare_name: null, data_type: "TEXT", options: [] },
  { name: "Due", spare_name: null, data_type: "DATE", options: [] },
];

export function named<Thing extends { name: string }>(
  things: readonly Thing[],
  name: string | null,
): Thing | undefined {
  return things.find((thing) => thing.name.trim().toLowerCase() === name?.toLowerCase());
}

/** GitHub's own Type, which shows an organisation's issue types, is never the one meant. */
function namesake(board: Board, spec: FieldSpec): BoardField | undefined {
  const fields = board.fields.filter(({ data_type }) => data_type !== "ISSUE_TYPE");
  return named(fields, spec.spare_name) ?? named(fields, spec.name);
}

/** Found by name each time, since a stored id goes stale when someone makes a field anew. */
export function fieldFor(board: Board, spec: FieldSpec): BoardField | undefined {
  const field = namesake(board, spec);
  return field?.data_type === spec.data_type ? field : undefined;
}

/** Why nothing at all may be written to it. */
export function obstacleTo(board: Board, repository: { private: boolean }): BoardProblem | null {
  if (board.closed) {
    return { kind: "closed" };
  }
  // Unlike an issue, a draft is shown to everyone who can see the board.
  return board.public && repository.private ? { kind: "public" } : null;
}

export function fieldClashes(board: Board): BoardProblem[] {
  const clashing = FIELDS.filter((spec) => namesake(board, spec) && !fieldFor(board, spec));
  return clashing.map((field) => ({ kind: "field_type", field }));
}

function fieldChanges(board: Board, spec: FieldSpec): BoardChange[] {
  if (!namesake(board, spec)) {
    return [{ kind: "create_field", ...spec }];
  }
  const field = fieldFor(board, spec);
  const missing = spec.options.filter(({ name }) => !named(field?.options ?? [], name));
  if (!field || missing.length === 0) {
    return [];
  }
  // GitHub replaces the whole list, and clears each value whose option is not sent with its id.
  return [{ kind: "replace_options", field_id: field.id, options: [...field.options, ...missing] }];
}

/** What the board needs before its items can be given their values. */
export function setUpChanges(board: Board): BoardChange[] {
  const link: BoardChange[] = board.linked ? [] : [{ kind: "link" }];
  return [...link, ...FIELDS.flatMap((spec) => fieldChanges(board, spec))];
}
