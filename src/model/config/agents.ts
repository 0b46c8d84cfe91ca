import { z } from "zod";
import { nearest } from "../nearest.js";
import { quietWindowSchema } from "./quiet-window.js";
import { count, id, optional, text } from "./values.js";

const BUILT_IN_AGENTS = ["claude", "codex", "gemini"] as const;
export type BuiltInAgent = (typeof BUILT_IN_AGENTS)[number];

/** GitHub ends a hosted job after six hours, and the hand-back needs a little of that. */
const MAX_TIMEBOX_MINUTES = 340;
const MAX_ATTEMPTS = 50;
const MAX_USD = 1_000_000;
const WEEK_MINUTES = 7 * 24 * 60;

const agentList = z.union([z.array(id).min(1, "is empty; name at least one agent"), id]);

const BAD_KEY = {
  error: ({ code }: { code?: string }): string | undefined =>
    code === "invalid_key"
      ? "is under a name that is not an id; use letters, digits, dots, dashes and underscores"
      : undefined,
};

const usd = z.number().min(0).max(MAX_USD);

export const budgetsSchema = z
  .strictObject({
    runs_per_hour: count.default(10).describe("Agent runs that may start in any hour."),
    runs_per_day: count.default(50).describe("Agent runs that may start in any 24 hours."),
    usd_per_unit: usd.default(10).describe("What all the runs for one unit may cost."),
    usd_per_day: usd.default(50).describe("What the runs of any 24 hours may cost."),
  })
  .meta({ title: "Budgets" });

const writtenSchema = z
  .strictObject({
    chain: z
      .union([agentList, z.record(id, agentList, BAD_KEY)])
      .optional()
      .meta({
        description:
          "The agents to try, in order: a list, or a list for each task type and for `default`.",
        defaultDescription: "those in `commands`; with none, `[claude, codex, gemini]`",
      }),
    commands: z
      .record(id, text, BAD_KEY)
      .default({})
      .describe(
        "A command for each agent of your own, which finds its brief in the file `$PROOFGATE_BRIEF`. `claude`, `codex` and `gemini` are built in.",
      ),
    autonomy: z
      .literal([0, 1, 2])
      .default(1)
      .describe(
        "`0`: approve each attempt. `1`: approve the plan. `2`: a unit that a maintainer wrote starts at once.",
      ),
    max_attempts: z
      .int()
      .min(1)
      .max(MAX_ATTEMPTS)
      .default(4)
      .describe("After this many attempts a unit goes back to a person."),
    max_turns: z.int().min(1).default(40).describe("The most turns that one run may take."),
    timebox_minutes: z
      .number()
      .positive()
      .max(MAX_TIMEBOX_MINUTES)
      .default(30)
      .describe("When this passes, the agent's whole process tree is ended. May be a fraction."),
    concurrency: z.int().min(1).default(2).describe("How many agents may run at once."),
    budgets: budgetsSchema.prefault({}).describe("Limits on runs and on their cost in US dollars."),
    quiet_windows: z.array(quietWindowSchema).default([]).describe("When no agent starts."),
    request_timeout_minutes: z
      .int()
      .min(1)
      .max(WEEK_MINUTES)
      .default(60)
      .describe("How long a typed request waits for `/approve ID` before it is denied."),
  })
  .meta({ title: "Agents" });

type Written = z.output<typeof writtenSchema>;
type Chain = string[] | Record<string, string[]>;
export type AgentsConfig = Omit<Written, "chain"> & { chain: Chain };

export const agentsSchema = optional(
  writtenSchema
    .superRefine(checkChain)
    .transform((agents): AgentsConfig => ({ ...agents, chain: completeChain(agents) })),
).describe("Coding agents as operators. Without this section, none runs.");

/** The names of the agents to try for a task type, in order. */
export function chainFor(agents: AgentsConfig, taskType: string): string[] {
  if (Array.isArray(agents.chain)) {
    return agents.chain;
  }
  const chains = new Map(
    Object.entries(agents.chain).map(([type, names]) => [type.toLowerCase(), names]),
  );
  return chains.get(taskType.toLowerCase()) ?? chains.get("default") ?? defaultChain(agents);
}

/** Null for a built-in agent that `commands` does not replace. */
export function commandOf({ commands }: AgentsConfig, agent: string): string | null {
  return Object.hasOwn(commands, agent) ? (commands[agent] ?? null) : null;
}

function defaultChain({ commands }: Pick<Written, "commands">): string[] {
  const own = Object.keys(commands);
  return own.length > 0 ? own : [...BUILT_IN_AGENTS];
}

function completeChain(agents: Written): Chain {
  const { chain = defaultChain(agents) } = agents;
  if (typeof chain === "string" || Array.isArray(chain)) {
    return [chain].flat();
  }
  return Object.fromEntries(Object.entries(chain).map(([type, names]) => [type, [names].flat()]));
}

function checkChain({ chain = [], commands }: Written, context: z.RefinementCtx): void {
  const known = [...BUILT_IN_AGENTS, ...Object.keys(commands)];
  function check(value: NonNullable<Written["chain"]>, path: (string | number)[]): void {
    if (typeof value !== "string") {
      for (const [key, inner] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
        check(inner, [...path, key]);
      }
    } else if (!known.includes(value)) {
      context.addIssue({ code: "custom", path, message: unknownAgent(value, known) });
    }
  }
  check(chain, ["chain"]);
}

function unknownAgent(name: string, known: readonly string[]): string {
  const guess = nearest(name, known);
  return guess === null
    ? "is not an agent; use `claude`, `codex` or `gemini`, or give it a command under `agents.commands`"
    : `is not an agent; did you mean \`${guess}\`?`;
}
