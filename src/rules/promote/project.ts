import type { Config } from "../../model/config/schema.js";
import { treePath } from "../../model/config/values.js";
import type { Unit } from "../../model/unit.js";

const LONGEST_ID = 40;

export interface NewProject {
  project_id: string;
  [key: string]: unknown;
}

/** A unit as a project's entry in the configuration. A person attests its one endpoint at first. */
export function projectFrom(unit: Unit, config: Config | null): NewProject {
  const project_id = freeId(unit, config);
  const paths = [...unit.scope.must, ...unit.scope.may];
  const artifacts = unit.artifacts_expected.filter(
    (path) => /^\S+$/.test(path) && treePath.safeParse(path).success,
  );
  const objective = unit.objective ?? unit.title;
  const endpoint = {
    endpoint_id: `${project_id}-done`,
    check_method: { manual: objective },
    ...(artifacts.length > 0 && { artifacts_expected: artifacts }),
    runbook_refs: [unit.url],
  };
  return {
    project_id,
    title: unit.title,
    owner_type: unit.owner_type,
    default_mode: unit.mode.name,
    repo_paths: paths,
    vac_chains: [{ vac_id: `${project_id}-chain`, description: objective, endpoints: [endpoint] }],
  };
}

function freeId(unit: Unit, config: Config | null): string {
  const words = unit.title
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  const slug = (words ?? ["unit"]).join("-").slice(0, LONGEST_ID).replace(/-$/, "");
  const isTaken = config?.projects.some(({ project_id }) => project_id.toLowerCase() === slug);
  return isTaken || words === null ? `${slug}-${unit.number}` : slug;
}
