import { z } from "zod";
import { choice } from "../choice.js";
import { stepsOf } from "../outcomes/json-path.js";
import { checkedText, id, treePath } from "./values.js";

const MAX_WINDOW_DAYS = 366;

const jsonPath = checkedText((path) =>
  stepsOf(path) === null ? "does not name one value; write a path like $.latency.p95" : null,
);

export const objectiveSchema = z
  .strictObject({
    id: id.describe("A stable name, unique in the project. Units name it under `Objectives`."),
    weight: z.number().positive().default(1).describe("Its share in a unit's score."),
    direction: choice(["increase", "decrease"]).describe(
      "The way in which the number gets better.",
    ),
    window_days: z
      .number()
      .positive()
      .max(MAX_WINDOW_DAYS)
      .default(7)
      .describe("How long after a unit is done the number is compared."),
    endpoint_id: id.describe("The endpoint of this project whose check writes the number."),
    artifact: treePath.describe("The JSON file that holds it, among that endpoint's artifacts."),
    json_path: jsonPath.describe("Where it is in the file, such as `$.latency.p95`."),
    tolerance_percent: z
      .number()
      .min(0)
      .default(0)
      .describe("A change of no more than this share of the earlier number is `unchanged`."),
  })
  .meta({ title: "Objective" });
export type Objective = z.output<typeof objectiveSchema>;

/** Where a run finds a number. */
export const numberPlaceSchema = z.object({ artifact: z.string(), json_path: z.string() });
export type NumberPlace = z.infer<typeof numberPlaceSchema>;

export function placeOf({ artifact, json_path }: Objective): NumberPlace {
  return { artifact: plainPath(artifact), json_path };
}

/** As git would list it: `./out//a.json` is `out/a.json`. */
export function plainPath(path: string): string {
  return path
    .split("/")
    .filter((part) => part !== "" && part !== ".")
    .join("/");
}
