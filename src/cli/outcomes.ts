import { z } from "zod";
import { causeOf, numberIn, resultWords, signed } from "../markdown/outcomes/words.js";
import {
  NO_PROOF_OF_CAUSE,
  outcomeListSchema,
  type UnitOutcome,
} from "../model/outcomes/outcome.js";
import { EXIT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";
import { printTable } from "./table.js";

const HEADINGS = ["UNIT", "SCORE", "OBJECTIVE", "WEIGHT", "BEFORE", "AFTER", "RESULT"];

const optionsSchema = z.object({
  project: z.string().optional(),
  unit: z.string().optional(),
  limit: z.string(),
});

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const { project: project_id, unit, limit } = optionsSchema.parse(options);
  const query = { project_id, unit: unit?.replace(/^#/, ""), limit };
  const { outcomes } = await remote.get(
    `${await remote.repositoryPath()}/outcomes`,
    outcomeListSchema,
    query,
  );
  if (options.json) {
    printJson({ outcomes });
  } else if (outcomes.length === 0) {
    print(
      "There is no outcome. A unit gets one when it is done and names an objective of its project.",
    );
  } else {
    printTable(HEADINGS, outcomes.flatMap(rowsOf));
    print(["", ...outcomes.flatMap(causesOf), NO_PROOF_OF_CAUSE].join("\n"));
  }
  return EXIT.ok;
}

function rowsOf({ unit, score, objectives }: UnitOutcome): string[][] {
  return objectives.map((outcome, index) => {
    const { objective, comparison } = outcome;
    return [
      ...(index === 0 ? [`#${unit}`, score === null ? "" : signed(score)] : ["", ""]),
      objective.id,
      String(objective.weight),
      ...(comparison ? [comparison.before, comparison.after].map(numberIn) : ["", ""]),
      resultWords(outcome),
    ];
  });
}

function causesOf({ unit, objectives }: UnitOutcome): string[] {
  return objectives.flatMap(({ objective, comparison }) => {
    const cause = comparison && causeOf(comparison);
    return cause ? [printable(`#${unit} ${objective.id}. ${cause}`)] : [];
  });
}
