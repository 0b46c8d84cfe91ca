import { resolve } from "node:path";
import { z } from "zod";
import { readUnitFile } from "../../app/desk/unit.js";
import { writeLock } from "../../guard/state/lock.js";
import { globProblem } from "../../model/glob.js";
import { type Unit, unitSchema } from "../../model/unit.js";
import { UserError } from "../../model/user-error.js";
import type { Surroundings } from "../../rules/guard/effects.js";
import { below } from "../../rules/guard/paths/spelling.js";
import { type Lock, lockOfUnit, unitName } from "../../rules/guard/policy/lock.js";
import { UNIT_CONTRACT } from "../../rules/unit/contract.js";
import { configPathIn, loadLocalConfig } from "../../runner/local-config.js";
import { serialNumber } from "../numbers.js";
import { EXIT, print, printable } from "../output.js";
import { connectRemote } from "../remote.js";
import { here } from "./here.js";

export async function run(paths: string[], options: Record<string, unknown>): Promise<number> {
  const given = [paths[0], options.unit, options.unitFile].filter((each) => each !== undefined);
  if (given.length !== 1) {
    throw new UserError("Name the scope in one way: by paths, by --unit N or by --unit-file FILE.");
  }
  const where = here();
  const now = new Date().toISOString();
  const lock =
    paths.length > 0
      ? lockOfPaths(paths, where, now)
      : lockOfUnit(await unitIn(options, where.root, now), now);
  writeLock(where.root, lock);

  const { must, may, forbidden } = lock.scope;
  const allowed = [...must, ...may].join(", ") || "the whole work tree";
  print(
    printable(
      `Locked${lock.unit ? ` to ${unitName(lock.unit)}` : ""}. An agent may write: ${allowed}`,
    ),
  );
  if (forbidden.length > 0) {
    print(printable(`It may not write: ${forbidden.join(", ")}`));
  }
  return EXIT.ok;
}

function lockOfPaths(paths: readonly string[], where: Surroundings, now: string): Lock {
  const may = paths.map((path) => globOf(path, where));
  // Exclusions alone would match nothing.
  const everything = may.every((glob) => glob.startsWith("!")) ? ["**"] : [];
  return {
    locked_at: now,
    unit: null,
    scope: { must: [], may: [...everything, ...may], forbidden: [] },
  };
}

/** A path is typed from the current folder, and a glob starts at the root. */
function globOf(typed: string, { cwd, root, realPath }: Surroundings): string {
  const sign = typed.startsWith("!") ? "!" : "";
  const body = typed.slice(sign.length);
  const inTree = below(root, realPath(resolve(cwd, body)));
  if (inTree === null) {
    throw new UserError(`${typed} is outside the work tree, ${root}. Name a path inside it.`);
  }
  const glob = sign + (body === "" ? "" : inTree || "**");
  const problem = globProblem(glob);
  if (problem !== null) {
    throw new UserError(`The path ${JSON.stringify(typed)} ${problem}.`);
  }
  return glob;
}

async function unitIn(options: Record<string, unknown>, root: string, now: string): Promise<Unit> {
  const unit =
    typeof options.unitFile === "string"
      ? await unitInFile(options.unitFile, root, now)
      : await unitOnServer(options);
  // A glob that can't be read is left out of the scope, which could widen it.
  const fields = UNIT_CONTRACT.filter(({ key }) => key in unit.scope).map(({ name }) => name);
  const gap = unit.gaps.find(({ field, add }) => fields.includes(field) && add === null);
  if (gap !== undefined) {
    throw new UserError(`The unit's scope can't be locked yet. ${gap.question}`);
  }
  return unit;
}

async function unitInFile(file: string, root: string, now: string): Promise<Unit> {
  const config = configPathIn(root) === null ? null : await loadLocalConfig(root);
  const [linked] = await readUnitFile(file, config, now);
  if (linked === undefined) {
    throw new UserError(`${file} holds no unit. Name a Markdown file that holds a unit's fields.`);
  }
  return linked.unit;
}

async function unitOnServer(options: Record<string, unknown>): Promise<Unit> {
  const advice = "--unit takes an issue's number, such as 12. For a file, use --unit-file.";
  const number = serialNumber(options.unit, advice);
  const remote = connectRemote(options);
  const path = `${await remote.repositoryPath()}/units/${number}`;
  return (await remote.get(path, z.object({ unit: unitSchema }))).unit;
}
