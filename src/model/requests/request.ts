import { z } from "zod";
import type { CommandRecord } from "../command-record.js";
import { digestOf } from "../digest.js";
import { filedOperationSchema } from "./operation.js";

/** `filed` is not shown yet, `waiting` is shown, and `approved` is being carried out. */
export const OPEN_STATES = ["filed", "waiting", "approved"] as const;
const END_STATES = ["done", "failed", "denied", "expired", "refused"] as const;

export const requestStateSchema = z.enum([...OPEN_STATES, ...END_STATES]);
export type RequestState = z.infer<typeof requestStateSchema>;

export const requestSchema = z.object({
  request_id: z.string(),
  unit: z.number(),
  /** Who asked, such as an attempt or a token. */
  source: z.string(),
  state: requestStateSchema,
  /** Null for a line that is no typed request, or that may not be kept. */
  operation: filedOperationSchema.nullable(),
  /** The start of that line, or a few words on what it asked for. */
  line: z.string().nullable(),
  reason: z.string().nullable(),
  /** The pull request to close or merge, as it was when the request was shown. */
  pull: z.object({ title: z.string(), base_ref: z.string() }).nullable(),
  filed_at: z.string(),
  expires_at: z.string(),
  answered_by: z.string().nullable(),
  /** How it ended: a sentence, with literal values in backticks. */
  outcome: z.string().nullable(),
});
export type TypedRequest = z.infer<typeof requestSchema>;

const ID_PREFIX = "req-";
const ABOUT_PREFIX = "request:";

/** The same for every try at filing one request. */
export function requestIdOf(grounds: unknown): string {
  return ID_PREFIX + digestOf(grounds).slice(-12);
}

export function isOpenRequest({ state }: Pick<TypedRequest, "state">): boolean {
  return OPEN_STATES.some((open) => open === state);
}

/** The request that a command's argument starts with, and the words after it. */
export function namedRequest(argument: string): { request_id: string; rest: string } | null {
  const [word = ""] = argument.split(/\s/, 1);
  const request_id = word.replace(/[`.,:]/g, "").toLowerCase();
  return request_id.startsWith(ID_PREFIX)
    ? { request_id, rest: argument.slice(word.length).trim() }
    : null;
}

/** What a command that answers this request is stored as being about. */
export function aboutRequest(requestId: string): string {
  return ABOUT_PREFIX + requestId;
}

/** Such an `/approve` or `/reject` says nothing of the unit's plan. */
export function answersRequest({ command, about }: CommandRecord): boolean {
  const isAnswer = command.name === "approve" || command.name === "reject";
  return isAnswer && about?.startsWith(ABOUT_PREFIX) === true;
}
