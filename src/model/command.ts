import { z } from "zod";
import type { Role } from "./person.js";

export const COMMAND_NAMES = [
  "approve",
  "reject",
  "hold",
  "run",
  "debug-packet",
  "next",
  "evidence",
  "drift",
  "promote",
  "checkin",
  "override",
  "pause",
  "resume",
  "proofgate",
] as const;
export const commandNameSchema = z.enum(COMMAND_NAMES);
export type CommandName = z.infer<typeof commandNameSchema>;

export const commandSchema = z.object({
  name: commandNameSchema,
  /** The rest of the line, trimmed, in the letter case that was typed. */
  argument: z.string(),
  /** The lines under it, up to the next command. */
  body: z.string(),
});
export type Command = z.infer<typeof commandSchema>;

export interface CommandSpec {
  name: CommandName;
  usage: readonly string[];
  /** The weakest role that may give it, and whether the author of the thread may too. */
  who: { role: Role; author: boolean };
  where: readonly ("pull" | "issue")[];
  does: string;
}

const WRITERS = { role: "write", author: false } as const;
const MAINTAINERS = { role: "maintain", author: false } as const;
const ANYWHERE = ["pull", "issue"] as const;

export const COMMANDS: { readonly [Name in CommandName]: CommandSpec & { name: Name } } = {
  approve: {
    name: "approve",
    usage: ["/approve [sha]", "/approve REQUEST", "/approve cancel"],
    who: WRITERS,
    where: ANYWHERE,
    does: "Approves a pull request's change, a unit's plan, a record or an agent's request.",
  },
  reject: {
    name: "reject",
    usage: ["/reject REASON", "/reject REQUEST [reason]"],
    who: WRITERS,
    where: ANYWHERE,
    does: "Fails the check until you approve or the change differs. On a unit, denies a request.",
  },
  hold: {
    name: "hold",
    usage: ["/hold", "/hold cancel"],
    who: WRITERS,
    where: ["pull"],
    does: "Holds the merge until the hold is cancelled.",
  },
  run: {
    name: "run",
    usage: ["/run [operator] [endpoint or project]"],
    who: WRITERS,
    where: ANYWHERE,
    does: "Runs the checks, or runs them again.",
  },
  "debug-packet": {
    name: "debug-packet",
    usage: ["/debug-packet [symptom]"],
    who: { role: "write", author: true },
    where: ANYWHERE,
    does: "Opens an issue with the repro of the latest failure.",
  },
  next: {
    name: "next",
    usage: ["/next TEXT"],
    who: WRITERS,
    where: ["issue"],
    does: "Sets a unit's next action.",
  },
  evidence: {
    name: "evidence",
    usage: ["/evidence [endpoint]"],
    who: WRITERS,
    where: ANYWHERE,
    does: "Attests what no machine can check, with the fields typed under it.",
  },
  drift: {
    name: "drift",
    usage: ["/drift ENDPOINT"],
    who: WRITERS,
    where: ANYWHERE,
    does: "Reports that an endpoint's runbook misleads.",
  },
  promote: {
    name: "promote",
    usage: ["/promote"],
    who: WRITERS,
    where: ["issue"],
    does: "Opens a pull request that turns a unit into a project.",
  },
  checkin: {
    name: "checkin",
    usage: ["/checkin"],
    who: WRITERS,
    where: ["issue"],
    does: "Records a check-in for the project.",
  },
  override: {
    name: "override",
    usage: ["/override REASON"],
    who: { role: "admin", author: false },
    where: ["pull"],
    does: "Passes this commit whatever the verdict, on the record.",
  },
  pause: {
    name: "pause",
    usage: ["/pause [repo] [reason]"],
    who: MAINTAINERS,
    where: ANYWHERE,
    does: "Stops the coding agents of a unit, or of the repository. The gate keeps judging.",
  },
  resume: {
    name: "resume",
    usage: ["/resume [repo]"],
    who: MAINTAINERS,
    where: ANYWHERE,
    does: "Lets the coding agents start again.",
  },
  proofgate: {
    name: "proofgate",
    usage: ["/proofgate help", "/proofgate recheck"],
    who: { role: "none", author: true },
    where: ANYWHERE,
    does: "Lists the commands, or judges again.",
  },
};
