import { z } from "zod";
import { guardSchema } from "../config/guard.js";
import { objectId } from "../object-id.js";

export const AGENT_OPERATORS = ["Implement", "Plan", "Review"] as const;
export type AgentOperator = (typeof AGENT_OPERATORS)[number];

const chainLinkSchema = z.object({
  name: z.string(),
  /** A line of `agents.commands`. Null for an agent that is built in. */
  command: z.string().nullable(),
});
export type ChainLink = z.infer<typeof chainLinkSchema>;

const globs = z.array(z.string());

/**
 * What the App freezes for one attempt. It travels as the `procedure` of a plan with no endpoints,
 * whose `commit` is the one to start from and must be on a branch of the repository itself.
 */
export const agentTaskSchema = z.object({
  kind: z.literal("agent"),
  /** Only `Implement` may change files. `Review` gets no checkout. */
  operator: z.enum(AGENT_OPERATORS),
  unit: z.int().nonnegative(),
  /** The first whose CLI and key are there runs, and no other. */
  chain: z.array(chainLinkSchema),
  brief: z.string(),
  /** Added to the brief by the runner, since a dispatch has no room for it: `git diff base...head`. */
  diff: z.object({ base: objectId, head: objectId }).nullable(),
  /** Projects' `setup` commands. They run first, without the keys. */
  setup: z.array(z.string()),
  /** The unit's, with `gate.forbidden` among the forbidden. */
  scope: z.object({ must: globs, may: globs, forbidden: globs }),
  guard: guardSchema,
  max_turns: z.int().positive(),
  timebox_minutes: z.number(),
  /** The most that it may spend. Null sets no limit. */
  max_usd: z.number().nullable(),
});
export type AgentTask = z.infer<typeof agentTaskSchema>;
