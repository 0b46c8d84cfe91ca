/*
 * Refusals and advice are sentences with values in backticks, which `inline` turns into inert
 * Markdown.
 */

const MAX_QUOTED = 80;
const MAX_LISTED = 30;

export interface Refusal {
  refusal: string;
}

export function quoted(value: string): string {
  const shown = value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value;
  return `\`${shown.replaceAll("`", "'") || " "}\``;
}

export function listed(values: readonly string[]): string {
  const rest = values.length - MAX_LISTED;
  return values.slice(0, MAX_LISTED).map(quoted).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
