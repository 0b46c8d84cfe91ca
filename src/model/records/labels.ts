import { labelValues } from "../issue.js";

/** They judge a person, so a person must approve them, whatever the configuration says. */
export const JUDGING_KINDS: readonly string[] = ["hiring", "evaluation"];

/** Their text is never stored or shown, and they are refused in a public repository. */
export const PEOPLE_KINDS: readonly string[] = ["one_on_one", ...JUDGING_KINDS];

/** The form in which kinds are compared: `one-on-one` is `one_on_one`. */
export function kindKey(name: string): string {
  return name.toLowerCase().replace(/[\s-]/g, "_");
}

export function recordLabel(kind: string): string {
  return `record:${kind}`;
}

/** The kinds that an issue's labels name, whether or not they are configured. */
export function labelledKinds(labels: readonly string[]): string[] {
  return [...new Set(labelValues(labels, "record").map(kindKey))];
}

/** Such a label means something only to a team that has `records:`. */
export function hasPeopleLabel(labels: readonly string[]): boolean {
  return labelledKinds(labels).some((kind) => PEOPLE_KINDS.includes(kind));
}
