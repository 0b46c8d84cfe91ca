import type { Command, CommandName } from "../../model/command.js";
import type { Binding, CommandRecord } from "../../model/command-record.js";
import type { Role } from "../../model/person.js";
import type { Db } from "../../store/tables.js";

/** A command from someone who may give it. */
export interface Call {
  command: Command;
  post: CommandRecord["post"];
  role: Role;
  /** What was said on this thread before. */
  history: readonly CommandRecord[];
}

export interface Done {
  binding?: Binding;
  about?: string | null;
  /** Markdown to answer with, besides the reaction. */
  reply?: string;
  /** Committed together with the command's record, so it happens exactly once. */
  effect?(tx: Db): Promise<void>;
}

export interface Refusal {
  /** One line of Markdown that says why, and what to do instead. */
  refusal: string;
  /** For an approval that can't count, but still tells that its writer stands behind that change. */
  binding?: Binding;
}

export type Outcome = Done | Refusal;

/** A handler that fails is called again, so whatever it does outside `effect` must be safe to repeat. */
export type Handler = (call: Call) => Outcome | Promise<Outcome>;

export type Handlers = Partial<Record<CommandName, Handler>>;
