import { compileGlobs, globProblem } from "../../glob.js";
import { plainPath } from "../objective.js";
import { field, itemsOf, type Part, scalarOf } from "./outline.js";
import { type Problem, quote } from "./tree.js";

/** An objective that no run can ever measure would score every unit as inconclusive. */
export function objectiveProblems(project: Part): Problem[] {
  const endpoints = itemsOf(project, "vac_chains").flatMap((chain) => itemsOf(chain, "endpoints"));
  return itemsOf(project, "objectives").flatMap((objective) => problemsOf(objective, endpoints));
}

function problemsOf(objective: Part, endpoints: readonly Part[]): Problem[] {
  const id = scalarOf(objective, "endpoint_id");
  if (id === undefined) {
    return [];
  }
  const at = (key: string, message: string): Problem[] => [
    { path: [...objective.path, key], message },
  ];
  const endpoint = endpoints.find((each) => String(scalarOf(each, "endpoint_id")) === String(id));
  if (endpoint === undefined) {
    return at("endpoint_id", `${quote(id)} is no endpoint of this project; name one that is.`);
  }
  if (field(endpoint, "check_method")?.tree.kind !== "scalar") {
    return at(
      "endpoint_id",
      `${quote(id)} runs no command, so it writes no number; name one that does.`,
    );
  }
  const artifact = scalarOf(objective, "artifact");
  if (typeof artifact !== "string") {
    return [];
  }
  if (/[*?]/.test(artifact)) {
    return at("artifact", `${quote(artifact)} is a glob; name the one file that holds the number.`);
  }
  return isExpected(artifact, endpoint)
    ? []
    : at(
        "artifact",
        `${quote(artifact)} is not an artifact of ${quote(id)}; add it to that endpoint's \`artifacts_expected\`.`,
      );
}

function isExpected(artifact: string, endpoint: Part): boolean {
  const file = plainPath(artifact);
  return itemsOf(endpoint, "artifacts_expected").some((item) => {
    const written = item.tree.kind === "scalar" ? item.tree.value : scalarOf(item, "path");
    const pattern = plainPath(String(written));
    const isGlob = globProblem(pattern) === null;
    return pattern === file || (isGlob && compileGlobs([pattern])(file));
  });
}
