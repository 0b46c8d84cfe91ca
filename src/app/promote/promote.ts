import { readIssue } from "../../github/read/issue.js";
import type { PullLink } from "../../github/write/pulls.js";
import { promotionBody, promotionProblem, promotionTitle } from "../../markdown/promote.js";
import { parseConfig } from "../../model/config/parse.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import { LIMITS } from "../../model/limits.js";
import type { DefaultBranch } from "../../model/repository.js";
import { decodeLeniently } from "../../model/text.js";
import type { Unit } from "../../model/unit.js";
import { addProject } from "../../rules/promote/add-project.js";
import { projectFrom } from "../../rules/promote/project.js";
import { attestationsOn } from "../../store/attestations/attestations.js";
import { pullsOn } from "../../store/gate/pulls.js";
import { unitOf } from "../issue/read-unit.js";
import { orRefusal } from "../or-refusal.js";
import { configInForce } from "../policy/config.js";
import { blobStart } from "../policy/files.js";
import { proposeChange } from "../propose/pull.js";
import { type Scope, threadIn } from "../scope.js";

/** `refusal` is one line of Markdown. */
export type Promotion = (PullLink & { existed: boolean }) | { refusal: string };

/** For a caller that knows only the unit's number. Safe to repeat. */
export async function promoteUnit(scope: Scope, number: number): Promise<Promotion> {
  const { issue, standing } = await readIssue(scope.api, number, []);
  const { config } = await configInForce(scope, standing.default_branch);
  const unit = issue && unitOf(issue, config, []);
  if (unit === null) {
    return { refusal: "It is no longer a unit." };
  }
  return promote(scope, unit, { config, default_branch: standing.default_branch });
}

/** Opens the pull request that adds a unit to the configuration as a project. Safe to repeat. */
export async function promote(
  scope: Scope,
  unit: Unit,
  { config, default_branch: base }: { config: Config | null; default_branch: DefaultBranch | null },
): Promise<Promotion> {
  if (base === null) {
    return { refusal: "The repository has no commit to build on yet." };
  }
  if (unit.objective === null) {
    return { refusal: "A project starts from the unit's Objective: add that first." };
  }
  const project = projectFrom(unit, config);
  const file = base.config?.path ?? CONFIG_PATHS[0];
  const bytes = base.config && (await blobStart(scope, base.config.blob, LIMITS.configBytes));
  const source = addProject(bytes ? decodeLeniently(bytes) : "version: 1\n", project);
  if (source === null) {
    return { refusal: promotionProblem("its list of projects is written on one line.") };
  }
  const [error] = parseConfig(source, { file }).errors;
  if (error !== undefined) {
    return { refusal: promotionProblem(error.message) };
  }

  const attested = await attestationsOn(scope.db, threadIn(scope, unit.number));
  const pulls = await pullsOn(scope.db, threadIn(scope, unit.number));
  const body = promotionBody(unit, {
    project_id: project.project_id,
    pulls: pulls.filter(({ state }) => state === "merged").map(({ number }) => number),
    attestations: attested.map(({ login, link }) => ({ login, url: link.source_ref ?? unit.url })),
  });
  const title = promotionTitle(project.project_id);
  const branch = `proofgate/promote-${unit.number}`;
  const change = { branch, title, body, files: { [file]: source } };
  const proposed = await orRefusal(() => proposeChange(scope, base, change));
  return "refusal" in proposed ? { refusal: promotionProblem(proposed.refusal) } : proposed;
}
