import { z } from "zod";
import { findingInputSchema } from "../../model/ingest/finding.js";
import { handoffTextSchema } from "../../model/requests/handoff.js";
import { operationSchema, requestReasonSchema } from "../../model/requests/operation.js";
import { awaitEnd, fetchRequest, sendRequest } from "../request/calls.js";
import { postServer, serverOf, type Tool, tool, unitInput } from "./tool.js";

/** Under the minute after which clients give a call up. */
const LONGEST_WAIT_SECONDS = 50;

/** Those that put something before people. None decides anything. */
export const ASKING_TOOLS: Tool[] = [
  tool({
    name: "report_finding",
    title: "Report a finding",
    description:
      "Reports a problem that you noticed and that is not yours to mend now, so that people can decide on it. Needs a server, and a token with the role operate.",
    effect: "adds",
    input: findingInputSchema.shape,
    call: (finding, desk) => postServer(desk, "/findings", finding),
  }),
  tool({
    name: "leave_handoff",
    title: "Leave a handoff note",
    description:
      "Leaves a note on a unit's card and in its brief, for whoever goes on with it. Use it when you stop before the unit is done. Needs a server, and a token with the role operate.",
    effect: "adds",
    input: { unit: unitInput, text: handoffTextSchema },
    call: ({ unit, text }, desk) => postServer(desk, `/units/${unit}/handoffs`, { text }),
  }),
  tool({
    name: "file_request",
    title: "Ask for a write on GitHub",
    description:
      "Asks for one write: a comment, labels, a new issue, an operator's run, or closing or merging a pull request. It is shown on the unit, and done once only if a person with write access answers there in time. It returns at once: follow it with request_status. Needs a server, and a token with the role operate.",
    effect: "adds",
    input: { unit: unitInput, operation: operationSchema, reason: requestReasonSchema.optional() },
    call: ({ reason = null, ...filing }, desk) =>
      sendRequest(serverOf(desk), { ...filing, reason }),
  }),
  tool({
    name: "request_status",
    title: "How a request stands",
    description:
      "A request's state and outcome. It is open while `filed`, `waiting` or `approved`, and ends as `done`, `failed`, `denied`, `expired` or `refused`. Needs a server.",
    effect: "reads",
    input: {
      request_id: z.string().describe("From file_request"),
      wait_seconds: z
        .int()
        .min(0)
        .max(LONGEST_WAIT_SECONDS)
        .default(0)
        .describe("How long to wait for it to end"),
    },
    async call({ request_id, wait_seconds }, desk) {
      const remote = serverOf(desk);
      const waiting = { patienceMs: wait_seconds * 1000, signal: desk.signal };
      return awaitEnd(remote, await fetchRequest(remote, request_id), waiting);
    },
  }),
];
