import { z } from "zod";

export const errorReplySchema = z.object({
  error: z.string(),
  /** The parameter at fault, when one is. */
  field: z.string().nullable(),
});

type RefusalStatus = 400 | 401 | 403 | 404 | 405 | 409 | 413 | 429;

/** A refusal, whose message is for the caller. */
export class ApiError extends Error {
  readonly status: RefusalStatus;
  readonly field: string | null;

  constructor(status: RefusalStatus, message: string, field: string | null = null) {
    super(message);
    this.status = status;
    this.field = field;
  }
}

/** One answer for what does not exist and what the caller may not see. */
export function notFound(): ApiError {
  return new ApiError(404, "Not found.");
}

export function found<Value>(value: Value | null): Value {
  if (value === null) {
    throw notFound();
  }
  return value;
}
