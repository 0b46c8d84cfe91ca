import { ApiError, invalid } from "../errors.js";
import type { Call } from "./context.js";

const FAILURE_STATUSES = [500, 502, 503];
const POSTING = /\/(?:issues|comments|pulls)$/;

/** A 5xx that stands in for the reply. Half of them come after the call has taken effect. */
export function injectedFailure(c: Call): { reply: Response; takesEffect: boolean } | null {
  const { faults } = c.get("hub");
  if (!faults.strikes("fail_requests")) {
    return null;
  }
  const status =
    FAILURE_STATUSES[Math.floor(faults.draw("status") * FAILURE_STATUSES.length)] ?? 500;
  return {
    reply: Response.json({ message: "Server Error" }, { status }),
    takesEffect: faults.draw("effect") < 0.5,
  };
}

/** A limit that lifts in a second, in each of the forms that GitHub uses. */
export function injectedRateLimit(c: Call): Response | null {
  const { faults, clock } = c.get("hub");
  if (!faults.strikes("rate_limit")) {
    return null;
  }
  const status = faults.draw("limit status") < 0.5 ? 403 : 429;
  if (faults.draw("limit kind") < 0.5) {
    const refusal = new ApiError(status, "You have exceeded a secondary rate limit.");
    return Response.json(refusal.body(), { status, headers: { "retry-after": "1" } });
  }
  const message = "API rate limit exceeded for installation.";
  const headers = {
    "x-ratelimit-limit": "5000",
    "x-ratelimit-remaining": "0",
    "x-ratelimit-reset": String(Math.floor(clock.now().getTime() / 1000) + 1),
  };
  return c.req.path === "/graphql"
    ? Response.json({ errors: [{ type: "RATE_LIMITED", message }] }, { headers })
    : Response.json(new ApiError(status, message).body(), { status, headers });
}

/** The two 422s that say nothing against the request. */
export function injectedRefusal(c: Call): Response | null {
  const { faults } = c.get("hub");
  let refusal: ApiError | null = null;
  if (c.req.method === "POST" && POSTING.test(c.req.path) && faults.strikes("too_quickly")) {
    refusal = invalid("Issue", "base", "was submitted too quickly");
  } else if (needsDiff(c) && faults.strikes("slow_diffs")) {
    refusal = new ApiError(422, "Server Error: Sorry, this diff is taking too long to generate.", [
      { field: "diff", code: "not_available" },
    ]);
  }
  return refusal && Response.json(refusal.body(), { status: refusal.status });
}

function needsDiff({ req }: Call): boolean {
  const isFirstPage = (req.query("page") ?? "1") === "1";
  return /\/pulls\/\d+\/files$/.test(req.path) || (req.path.includes("/compare/") && isFirstPage);
}
