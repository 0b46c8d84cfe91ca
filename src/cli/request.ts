import { deadlineOf, requestStanding } from "../markdown/requests/comment.js";
import { MINUTE_MS } from "../model/config/duration.js";
import type { RequestState, TypedRequest } from "../model/requests/request.js";
import { UserError } from "../model/user-error.js";
import { isUnanswered } from "../rules/requests/answer.js";
import { print, printable, printError, printJson } from "./output.js";
import { connectRemote, type Remote } from "./remote.js";
import { awaitEnd, fetchRequest, sendRequest } from "./request/calls.js";
import { askedBy, wholeNumber } from "./request/operation.js";

/** After the time for an answer: for the App to carry out one that came at the last moment. */
const GRACE_MS = 5 * MINUTE_MS;

const EXIT_CODES: Partial<Record<RequestState, number>> = {
  done: 0,
  failed: 1,
  refused: 1,
  denied: 2,
  expired: 2,
};

export async function run(args: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const known = await (args[0] === "status"
    ? fetchRequest(remote, args[1] ?? "")
    : file(remote, args, options));
  const request = options.wait === false ? known : await waitFor(remote, known);
  if (options.json) {
    printJson(request);
  } else {
    print(describe(request));
  }
  return EXIT_CODES[request.state] ?? 0;
}

async function file(
  remote: Remote,
  args: string[],
  options: Record<string, unknown>,
): Promise<TypedRequest> {
  const { unit, key, timeout } = options;
  const asked = await askedBy(args, options);
  if (unit === undefined) {
    throw new UserError("Name the unit on which to show the request, with --unit N.");
  }
  return sendRequest(remote, {
    ...asked,
    unit: wholeNumber(unit, "--unit"),
    key: typeof key === "string" ? key : undefined,
    timeout_seconds: timeout === undefined ? undefined : wholeNumber(timeout, "--timeout"),
  });
}

async function waitFor(remote: Remote, known: TypedRequest): Promise<TypedRequest> {
  if (isUnanswered(known)) {
    printError(describe(known));
  }
  const patienceMs = Date.parse(known.expires_at) - Date.parse(known.filed_at) + GRACE_MS;
  const request = await awaitEnd(remote, known, { patienceMs });
  if (EXIT_CODES[request.state] === undefined) {
    const { request_id, state } = request;
    throw new UserError(
      `Request ${request_id} is still ${state}, long after its time. See whether the server's worker runs, then \`proofgate request status ${request_id}\`.`,
    );
  }
  return request;
}

function describe(request: TypedRequest): string {
  const { request_id, unit, outcome } = request;
  const then = isUnanswered(request)
    ? `Someone with write access must comment \`/approve ${request_id}\` on #${unit} by ${deadlineOf(request)}.`
    : (outcome ?? "");
  return printable(`${requestStanding(request)}. ${then}`.trimEnd());
}
