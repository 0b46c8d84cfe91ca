import type { ContentfulStatusCode } from "hono/utils/http-status";

interface FieldError {
  resource?: string;
  field?: string;
  code: string;
  message?: string;
}

/** A refusal. Throw it anywhere: the server answers it in GitHub's form. */
export class ApiError extends Error {
  readonly status: ContentfulStatusCode;
  readonly errors: FieldError[];

  constructor(status: ContentfulStatusCode, message: string, errors: FieldError[] = []) {
    super(message);
    this.status = status;
    this.errors = errors;
  }

  body(): Record<string, unknown> {
    return {
      message: this.message,
      ...(this.errors.length > 0 && { errors: this.errors }),
      documentation_url: "https://docs.github.com/rest",
      status: String(this.status),
    };
  }
}

export function invalid(
  resource: string,
  field: string,
  message: string,
  code = "custom",
): ApiError {
  return new ApiError(422, "Validation Failed", [{ resource, field, code, message }]);
}

/** The value, or a 404. */
export function found<T>(value: T | null | undefined, message = "Not Found"): T {
  if (value === null || value === undefined) {
    throw new ApiError(404, message);
  }
  return value;
}
