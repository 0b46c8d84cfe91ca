import { type Switched, switchedAllSchema, switchedSchema } from "../model/brakes/pause.js";
import { UserError } from "../model/user-error.js";
import { paused } from "../rules/brakes/waits.js";
import { listOf } from "../rules/gate/words.js";
import { counted } from "../rules/status/wording.js";
import { serialNumber } from "./numbers.js";
import { EXIT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";
import type { RunCommand } from "./table-of/entry.js";

type Kind = "pause" | "resume";
type Options = Record<string, unknown>;

export const pause: RunCommand = ([unit], options) => run("pause", unit, options);
export const resume: RunCommand = ([unit], options) => run("resume", unit, options);

async function run(kind: Kind, unit: string | undefined, options: Options): Promise<number> {
  if (options.all && (unit !== undefined || options.repo !== undefined)) {
    throw new UserError("--all is for everything, so give no unit and no --repo with it.");
  }
  const { place, switched } = options.all
    ? await switchAll(kind, options)
    : await switchOne(kind, unit === undefined ? null : unitNumber(unit), options);
  if (options.json) {
    printJson(switched);
  } else {
    for (const line of report(kind, place, switched)) {
      print(printable(line));
    }
  }
  return EXIT.ok;
}

interface Answer {
  place: string;
  switched: Switched;
}

async function switchAll(kind: Kind, options: Options): Promise<Answer> {
  const body = { reason: options.reason };
  const switched = await connectRemote(options).post(`/agents/${kind}`, switchedAllSchema, body);
  const { repositories } = switched;
  return { place: repositories ? `in ${listOf(repositories)}` : "on the whole server", switched };
}

async function switchOne(kind: Kind, unit: number | null, options: Options): Promise<Answer> {
  const remote = connectRemote(options);
  const base = await remote.repositoryPath();
  const path = `${base}/${unit === null ? "agents" : `units/${unit}`}/${kind}`;
  return {
    place: unit === null ? `in ${base.replace("/repos/", "")}` : `for #${unit}`,
    switched: await remote.post(path, switchedSchema, { reason: options.reason }),
  };
}

function unitNumber(given: string): number {
  return serialNumber(
    given,
    "UNIT must be a unit's number, such as 12. Leave it out for the repository, or give --all.",
  );
}

function report(kind: Kind, place: string, switched: Switched): string[] {
  const { changed, cancelled_runs: runs, pauses } = switched;
  if (kind === "resume") {
    const still = pauses.map((each) => `No agent starts yet. ${paused(each).message}`);
    return [changed ? `Resumed ${place}.` : `There was no pause ${place}.`, ...still];
  }
  return [
    changed ? `Agents are paused ${place}.` : `Agents were paused ${place} already.`,
    ...(runs.length > 0 ? [`Cancelling ${counted(runs.length, "run")} on GitHub.`] : []),
  ];
}
