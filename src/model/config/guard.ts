import { z } from "zod";
import { choice } from "../choice.js";
import { toolRuleProblem } from "../guard-rule.js";
import { regexProblem } from "./regex.js";
import { checkedText, optional, optionalList, text } from "./values.js";

const PRESETS = ["git", "node", "python", "rust", "go", "shell"] as const;
export type Preset = (typeof PRESETS)[number];

const regexRuleSchema = z
  .strictObject({
    regex: checkedText(regexProblem).describe(
      "A JavaScript regular expression, tried on each command of a call.",
    ),
    reason: optional(text).describe("What the agent is told, such as the way to do it instead."),
  })
  .meta({ title: "Guard rule" });

const rules = optionalList(z.union([checkedText(toolRuleProblem), regexRuleSchema]));

const reviewerSchema = z
  .strictObject({
    command: text.describe(
      "Reads a call as JSON on standard input, and prints `allow`, `ask` or `deny`.",
    ),
    timeout_seconds: z
      .number()
      .min(0.1)
      .max(15)
      .default(10)
      .describe("After this long the answer is `ask`."),
  })
  .meta({ title: "Reviewer" });

export const guardSchema = z
  .strictObject({
    mode: choice(["active", "shadow", "audit"])
      .prefault("active")
      .describe("`shadow` logs what it would do, and `audit` only logs the calls."),
    presets: optionalList(choice(PRESETS)).describe(
      "Allow these stacks' everyday read, build and test commands.",
    ),
    unmatched: choice(["abstain", "ask", "deny"])
      .prefault("abstain")
      .describe("The answer to a call that no rule matches."),
    allow: rules.describe("Calls that need no prompt, as in `Bash(npm test:*)`."),
    ask: rules.describe("Calls that a person must confirm."),
    deny: rules.describe("Calls that are refused."),
    reviewer: optional(reviewerSchema).describe("A command that judges what no rule matches."),
  })
  .meta({ title: "Guard" });

export type GuardSection = z.output<typeof guardSchema>;
