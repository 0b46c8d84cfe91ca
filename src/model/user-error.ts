/** A mistake that the user can mend. Its message names the cause and the fix, and needs no stack. */
export class UserError extends Error {
  override readonly name = "UserError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
