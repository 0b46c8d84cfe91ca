import type { Operation } from "../../model/requests/operation.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { counted } from "../../rules/status/wording.js";
import { adoptionMarkdown } from "../agent/plan/comment.js";
import { code, codeBlock } from "../text.js";

/** A few words with none of the asker's in them. */
export function operationSummary(operation: Operation, unit: number): string {
  switch (operation.type) {
    case "comment":
      return `comment on #${operation.number ?? unit}`;
    case "label":
      return `add ${counted(operation.labels.length, "label")} to #${operation.number ?? unit}`;
    case "open_issue":
      return "open an issue";
    case "run_operator":
      return "run an operator on the default branch";
    case "close_pull":
      return `close #${operation.number} without merging`;
    case "merge_pull":
      return `merge #${operation.number}`;
    case "adopt_plan": {
      const { length } = operation.draft.steps;
      return length === 0
        ? "adopt a plan"
        : `adopt a plan, and open ${counted(length, "sub-issue")}`;
    }
  }
}

/** Every value that the operation is carried out with, whole. */
export function operationDetail(operation: Operation, pull: TypedRequest["pull"]): string {
  if (operation.type === "adopt_plan") {
    return adoptionMarkdown(operation);
  }
  const fields = operationFields(operation, pull).map(
    ([name, value]) => `- ${name}: ${code(value)}`,
  );
  const body = operationText(operation);
  const size = `${counted(body.split("\n").length, "line")}, ${counted([...body].length, "character")}`;
  const shown = body === "" ? [] : [`The text (${size}):`, postedText(body)];
  return [fields.join("\n"), ...shown].filter(Boolean).join("\n\n");
}

export function operationText(operation: Operation): string {
  return "body" in operation ? operation.body : "";
}

/** The same bytes are shown and posted. In a code block nothing is a command, a mention or hidden. */
export function postedText(body: string): string {
  return body === "" ? "" : codeBlock(body);
}

/** All but its text, as names and plain values. */
export function operationFields(
  operation: Operation,
  pull: TypedRequest["pull"],
): [string, string][] {
  const labels = ("labels" in operation ? operation.labels : []).map((label): [string, string] => [
    "Label",
    label,
  ]);
  const title: [string, string][] = pull === null ? [] : [["Pull request", pull.title]];
  switch (operation.type) {
    case "comment":
    case "label":
      return labels;
    case "open_issue":
      return [["Title", operation.title], ...labels];
    case "run_operator":
      return present([
        ["Operator", operation.operator],
        ["On", operation.target],
        ...Object.entries(operation.inputs).map(([name, value]): [string, string] => [
          "Input",
          `${name}=${value}`,
        ]),
      ]);
    case "close_pull":
      return title;
    case "merge_pull":
      return present([
        ...title,
        ["Commit", operation.head],
        ["Into", pull?.base_ref ?? null],
        ["Method", operation.method],
      ]);
    case "adopt_plan":
      return [
        ["Objective", operation.draft.objective],
        ["Scope", [...operation.draft.must, ...operation.draft.may].join(", ")],
        ...operation.draft.steps.map(({ title }): [string, string] => ["Step", title]),
      ];
  }
}

function present(fields: [string, string | null][]): [string, string][] {
  return fields.filter((field): field is [string, string] => field[1] !== null);
}
