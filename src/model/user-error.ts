/** A mistake that the user can mend. Its message names the cause and the fix, and needs no stack. */
export class UserError extends Error {
  override readonly name = "UserError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `fetch` says only "fetch failed", and a host with several addresses has an error for each. */
export function rootCauseOf(error: unknown): string {
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : undefined;
  const cause = inner ?? (error instanceof Error ? error.cause : undefined);
  return cause === undefined ? messageOf(error) : rootCauseOf(cause);
}
