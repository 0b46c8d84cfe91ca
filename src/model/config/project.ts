import { z } from "zod";
import { choice } from "../choice.js";
import { globProblem } from "../glob.js";
import { modeSchema } from "../mode.js";
import { DAY_MS } from "./duration.js";
import { completeEndpoint, writtenEndpointSchema } from "./endpoint.js";
import { objectiveSchema } from "./objective.js";
import {
  checkedText,
  duration,
  globList,
  id,
  isElsewhere,
  optional,
  optionalList,
  text,
} from "./values.js";

export const OWNER_TYPES = ["human-owned", "machine-owned", "mixed"] as const;
export const ownerTypeSchema = choice(OWNER_TYPES);

export const projectStateSchema = choice([
  "idea",
  "active",
  "paused",
  "messy-active",
  "archived",
]).prefault("active");

/** Only these projects are run and gated. */
export function isActive(state: z.output<typeof projectStateSchema>): boolean {
  return state === "active" || state === "messy-active";
}

const cadenceObjectSchema = z
  .strictObject({
    frequency_days: z.number().positive().default(7).describe("Days between check-ins."),
    grace_days: z.number().min(0).default(0).describe("Days that a check-in may be late."),
    preferred_block_type: optional(choice(["FOCUS", "MAINT"])).describe(
      "The kind of work block that suits it.",
    ),
    default_mode: optional(modeSchema).describe("Overrides the project's `default_mode`."),
    overdue_behavior: optional(text).describe("What to do when it is late. Shown then."),
    reentry_protocol: optional(text).describe("How to pick it up again. Shown when it is late."),
  })
  .meta({ title: "Cadence" });

const cadenceSchema = z.union([
  duration("`weekly`, `3 days` or a number of days").transform((ms) =>
    cadenceObjectSchema.parse({ frequency_days: ms / DAY_MS }),
  ),
  cadenceObjectSchema,
]);

const chainSchema = z
  .strictObject({
    vac_id: id.describe("A stable name, unique in the file."),
    description: optional(text).describe("The value that the chain delivers."),
    endpoints: z
      .array(writtenEndpointSchema)
      .min(1, "is empty; a chain needs at least one endpoint")
      .describe('Its "done" claims, each of which a machine can test.'),
    prerequisites: optionalList(text).describe("Paths that must exist, or conditions in words."),
    owner_type: ownerTypeSchema
      .optional()
      .meta({ description: "Who does its work.", defaultDescription: "the project's" }),
  })
  .meta({ title: "Chain" });

const repoPath = checkedText((path) => (isElsewhere(path) ? null : globProblem(path)));

export const projectSchema = z
  .strictObject({
    project_id: id.describe("A stable name, unique in the file."),
    title: text.optional().meta({ description: "Its display name.", defaultDescription: "the id" }),
    home: optional(text).describe("Its category in the portfolio. It never sets a mode."),
    tags: optionalList(text).describe("Free labels."),
    state: projectStateSchema.describe(
      "Only `active` and `messy-active` projects are run and gated, and they need a chain.",
    ),
    owner_type: ownerTypeSchema.prefault("mixed").describe("Who does its work."),
    default_mode: optional(modeSchema).describe(
      "The mode of a unit that neither a label nor its title gives one.",
    ),
    repo_paths: globList(repoPath)
      .prefault(["**"])
      .describe(
        "Globs of this repository that belong to it. A URL or an outside path is only shown. `[]` for a project with no code.",
      ),
    setup: optional(text).describe("A command run once before its checks, such as `npm ci`."),
    cadence: cadenceSchema.prefault("7 days").meta({
      description: "How often it is checked in on: `weekly`, `3 days`, `7`, or an object.",
      defaultDescription: "7 days",
    }),
    vac_chains: z.array(chainSchema).default([]).describe("Its value-add chains."),
    objectives: z
      .array(objectiveSchema)
      .default([])
      .describe("Numbers that its units should move, by which their outcomes are scored."),
    archive_reason: optional(text).describe("Why it was archived. Required when it is."),
    revive_when: optional(text).describe("What would bring it back. Required when archived."),
  })
  .meta({ title: "Project" })
  .transform((project) => {
    const ownPaths = project.repo_paths.filter((path) => !isElsewhere(path));
    return {
      ...project,
      title: project.title ?? project.project_id,
      vac_chains: project.vac_chains.map((chain) => ({
        ...chain,
        owner_type: chain.owner_type ?? project.owner_type,
        endpoints: chain.endpoints.map((endpoint) => completeEndpoint(endpoint, ownPaths)),
      })),
    };
  });

export type Project = z.output<typeof projectSchema>;
