import type { Endpoint } from "../../model/config/endpoint.js";
import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { isElsewhere } from "../../model/config/values.js";
import { globProblem } from "../../model/glob.js";

/** The first word after a command, as an id: in any letter case, with or without backticks. */
export function namedId(argument: string): string {
  return argument.replaceAll("`", "").trim().split(/\s/, 1).join("").toLowerCase();
}

export function namedEndpoint(
  argument: string,
  endpoints: readonly ProjectEndpoint[],
): ProjectEndpoint | undefined {
  const id = namedId(argument);
  return endpoints.find(({ endpoint }) => endpoint.endpoint_id.toLowerCase() === id);
}

/** The runbooks that are files of this repository, whose change the App can see. */
export function runbookFiles({ runbook_refs }: Endpoint): string[] {
  return runbook_refs
    .filter((ref) => !isElsewhere(ref))
    .map((ref) => ref.split("#", 1).join(""))
    .filter((path) => path !== "" && globProblem(path) === null);
}
