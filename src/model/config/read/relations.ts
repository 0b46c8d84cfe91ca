import { LIMITS } from "../../limits.js";
import { isActive, projectStateSchema } from "../project.js";
import { objectiveProblems } from "./objectives.js";
import { operatorProblems } from "./operators.js";
import { field, itemsOf, type Outline, type Part, scalarOf } from "./outline.js";
import { type Problem, quote } from "./tree.js";

/*
 * Rules that span several values. They read the file as written, not the schema's output, so that
 * their findings come at once with all the others.
 */

/** Each one runs over every log and every diff. */
const MAX_PATTERNS = 200;
const MAX_OPERATORS = 200;

/** Gates that would silently check nothing without their format, and the value that asks nothing. */
const FORMAT_GATES = [
  { key: "min_tests", formats: ["junit"], idle: 1 },
  { key: "max_errors", formats: ["sarif"], idle: 0 },
  { key: "max_warnings", formats: ["sarif"] },
  { key: "min_coverage", formats: ["lcov", "cobertura"] },
];

export function sizeProblems({ projects, endpoints, patterns, operators }: Outline): Problem[] {
  const limits = [
    { parts: projects, limit: LIMITS.projects, name: "projects" },
    { parts: endpoints, limit: LIMITS.endpoints, name: "endpoints" },
    { parts: operators, limit: MAX_OPERATORS, name: "operators" },
    { parts: patterns, limit: MAX_PATTERNS, name: "secret patterns" },
  ];
  return limits.flatMap(({ parts, limit, name }) => {
    const message = `The file has ${parts.length} ${name}, and the limit is ${limit}. Join or remove some.`;
    const firstOver = parts[limit];
    return firstOver ? { path: firstOver.path, message } : [];
  });
}

export function relationProblems(outline: Outline): Problem[] {
  const { projects, chains, endpoints, operators } = outline;
  const checks = operators.flatMap((part) => itemsOf(part, "acceptance_checks"));
  return [
    ...repeatedIds(projects, "project_id"),
    ...repeatedIds(chains, "vac_id"),
    ...repeatedIds(endpoints, "endpoint_id"),
    ...repeatedIds(operators, "op_id"),
    ...operators.flatMap((operator) => operatorProblems(operator, outline)),
    ...checks.map((check) => field(check, "artifact") ?? check).flatMap(formatProblems),
    ...projects.flatMap(stateProblems),
    ...projects.flatMap((project) => repeatedIds(itemsOf(project, "objectives"), "id")),
    ...projects.flatMap(objectiveProblems),
    ...endpoints.flatMap(keyedProblems),
    ...endpoints.flatMap(testCountProblems),
    ...endpoints.flatMap((part) => itemsOf(part, "artifacts_expected")).flatMap(formatProblems),
  ];
}

/** Letter case aside, because ids name files, and some file systems ignore it. */
function repeatedIds(parts: readonly Part[], key: string): Problem[] {
  const firsts = new Map<string, Part>();
  return parts.flatMap((part) => {
    const id = field(part, key);
    if (id?.tree.kind !== "scalar") {
      return [];
    }
    const name = String(id.tree.value).toLowerCase();
    const first = firsts.get(name)?.tree;
    if (!first) {
      firsts.set(name, id);
      return [];
    }
    const where = first.file === id.tree.file ? "" : ` of ${first.file}`;
    const message = `The ${quote(key)} ${quote(id.tree.value)} is already used on line ${first.line}${where}; give each its own.`;
    return { path: id.path, message };
  });
}

function stateProblems(project: Part): Problem[] {
  const state = projectStateSchema.safeParse(scalarOf(project, "state")).data;
  if (state === undefined || project.tree.kind !== "mapping") {
    return [];
  }
  if (isActive(state) && itemsOf(project, "vac_chains").length === 0) {
    const message = `An active project needs \`vac_chains\` with an endpoint; add one, or set \`state: idea\`.`;
    return [{ path: [...project.path, "vac_chains"], message }];
  }
  const needed = state === "archived" ? ["archive_reason", "revive_when"] : [];
  return needed
    .filter((key) => !field(project, key))
    .map((key) => ({
      path: [...project.path, key],
      message: `An archived project needs ${quote(key)}; add it.`,
    }));
}

function keyedProblems(endpoint: Part): Problem[] {
  if (scalarOf(endpoint, "needs_keys") !== true || scalarOf(endpoint, "on_pull_request") !== true) {
    return [];
  }
  const message =
    "`on_pull_request` can't be true with `needs_keys`, since a pull request never gets secrets; remove one.";
  return [{ path: [...endpoint.path, "on_pull_request"], message }];
}

function testCountProblems(endpoint: Part): Problem[] {
  if (!field(endpoint, "min_tests") || field(endpoint, "check_method")?.tree.kind !== "mapping") {
    return [];
  }
  const message = "`min_tests` reads a command's output, and this check is no command; remove it.";
  return [{ path: [...endpoint.path, "min_tests"], message }];
}

function formatProblems(artifact: Part): Problem[] {
  const format = String(scalarOf(artifact, "format")).trim().toLowerCase();
  return FORMAT_GATES.filter(
    ({ key, formats, idle }) =>
      field(artifact, key) && scalarOf(artifact, key) !== idle && !formats.includes(format),
  ).map(({ key, formats }) => ({
    path: [...artifact.path, key],
    message: `${quote(key)} checks nothing here; add ${formats.map((name) => quote(`format: ${name}`)).join(" or ")}.`,
  }));
}
