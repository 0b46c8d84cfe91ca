export type FieldName = "Frontier" | "State" | "Type" | "Mode" | "Next pointer" | "Due";

/** A select's value is the name of an option, and a date is `YYYY-MM-DD`. */
export type Values = Record<FieldName, string | null>;

export interface Option {
  name: string;
  color: string;
  description: string;
}

export interface FieldSpec {
  name: FieldName;
  /** The name to use where GitHub keeps `name` for itself. */
  spare_name: string | null;
  data_type: "SINGLE_SELECT" | "TEXT" | "DATE";
  options: Option[];
}

export interface Draft {
  title: string;
  body: string;
}

export interface Report {
  status: "ON_TRACK" | "AT_RISK" | "OFF_TRACK";
  body: string;
}

/** What one repository wants on a board. A marker is text in a body, by which it is found again. */
export interface WantedBoard {
  /** The title of a board that the App creates. */
  title: string;
  /** How the marker of each of this repository's projects starts, and that of no other's. */
  project_marker: string;
  /** What matters most comes first, here and in `units`. */
  projects: (Draft & { marker: string; values: Values })[];
  units: { node_id: string; values: Values }[];
  /** This week's status update. */
  report: Report & { marker: string };
}

export interface BoardField {
  id: string;
  name: string;
  data_type: string;
  options: (Option & { id: string })[];
}

export interface BoardItem {
  id: string;
  archived: boolean;
  added_by_app: boolean;
  issue_id: string | null;
  draft: (Draft & { id: string }) | null;
  /** By field id. A select's value is the id of an option. */
  values: Record<string, string>;
}

/** A board as it was read. */
export interface Board {
  id: string;
  number: number;
  url: string;
  closed: boolean;
  public: boolean;
  linked: boolean;
  fields: BoardField[];
  items: BoardItem[];
  reports: { id: string; status: string | null; body: string | null }[];
}

export interface FieldValue {
  field_id: string;
  data_type: FieldSpec["data_type"];
  value: string;
}

/** One mutation. An item that is added is then given its `values`. */
export type BoardChange =
  | { kind: "link" }
  | ({ kind: "create_field"; name: string } & Omit<FieldSpec, "name">)
  | { kind: "replace_options"; field_id: string; options: (Option & { id?: string })[] }
  | { kind: "add_issue"; issue_id: string; values: FieldValue[] }
  | { kind: "add_draft"; draft: Draft; values: FieldValue[] }
  | { kind: "edit_draft"; draft_id: string; draft: Draft }
  | { kind: "archive" | "unarchive" | "remove"; item_id: string }
  | { kind: "set_value"; item_id: string; value: FieldValue }
  | { kind: "clear_value"; item_id: string; field_id: string }
  | { kind: "post_report"; report: Report }
  | { kind: "edit_report"; report_id: string; report: Report };

/** Why there is no board, or why it is not whole. */
export type BoardProblem =
  | { kind: "personal" | "forbidden" | "closed" | "public" | "failing" }
  | { kind: "missing"; number: number }
  | { kind: "token_refused" | "refused"; message: string }
  | { kind: "field_type"; field: FieldSpec };
