import { z } from "zod";
import { checkBranch } from "../../app/desk/check.js";
import { draftPacket } from "../../app/desk/packet.js";
import { MODES } from "../../model/mode.js";
import { nextMoves } from "../../rules/frontier/next.js";
import { PACKET_CONTRACT } from "../../rules/packet/contract.js";
import { findConfig, loadLocalConfig } from "../../runner/local-config.js";
import { checkDocument } from "../check.js";
import { loadFrontier } from "../frontier.js";
import { printError } from "../output.js";
import { runDocument, runHere } from "../run.js";
import { explainPull } from "./pull.js";
import { type Tool, tool } from "./tool.js";

const packetFields = Object.fromEntries(
  PACKET_CONTRACT.filter(({ key }) => key !== "symptom").map(({ key, question }) => [
    key,
    z.string().max(3_000).optional().describe(question),
  ]),
);

/** Those that work with no server. */
export const CHECKOUT_TOOLS: Tool[] = [
  tool({
    name: "frontier",
    title: "Where each project stands",
    description:
      "Each project's status (PASS, WARN or FAIL), with its endpoints' evidence and reasons. From the server if one is named, and otherwise from this checkout's runs.",
    effect: "reads",
    input: {},
    call: (_, { options }) => loadFrontier(options),
  }),
  tool({
    name: "next_moves",
    title: "What to do next",
    description:
      "The three best next moves: why each matters, what to do, and the evidence that it should leave. Use it to choose work.",
    effect: "reads",
    input: {
      mode: z.enum(MODES).optional().describe("Only moves in this mode"),
      minutes: z.number().positive().optional().describe("Only moves that fit in this time"),
    },
    async call({ mode = null, minutes = null }, { options }) {
      const wanted = { mode, minutes };
      return { ...wanted, moves: nextMoves((await loadFrontier(options)).moves, wanted) };
    },
  }),
  tool({
    name: "run_checks",
    title: "Run checks",
    description:
      "Runs endpoints' checks in this checkout and judges what they leave. Gives each one's status, reasons, artifacts and the path of its log. It takes as long as the checks do. A pass here is no evidence for the gate, which runs its own.",
    effect: "runs",
    input: {
      endpoints: z.array(z.string()).default([]).describe("Their ids; by default every active one"),
    },
    async call({ endpoints }) {
      const { plan, outcome } = await inTurn(() => runHere(endpoints));
      return runDocument(plan, outcome);
    },
  }),
  tool({
    name: "explain_verdict",
    title: "Explain the gate's verdict",
    description:
      "The gate's verdict (ACCEPT, DEGRADE or REJECT), with each reason and its next step. With `pull`, the server's latest on that pull request. Without it, the verdict that this checkout's branch would get, approvals aside: that runs the affected checks.",
    effect: "runs",
    input: {
      pull: z.int().min(1).optional().describe("A pull request's number; needs a server"),
      base: z
        .string()
        .optional()
        .describe("Without `pull`: the branch that this one would merge into"),
      unit_file: z
        .string()
        .optional()
        .describe("Without `pull`: a unit's Markdown, whose scope the change must keep"),
    },
    async call({ pull, base = null, unit_file = null }, desk) {
      if (pull !== undefined) {
        return explainPull(desk, pull);
      }
      const outcome = await inTurn(() =>
        checkBranch({ folder: process.cwd(), base, unitFile: unit_file }),
      );
      return { ...checkDocument(outcome), notices: outcome.notices };
    },
  }),
  tool({
    name: "draft_debug_packet",
    title: "Draft a debug packet",
    description:
      "Writes up a failure: the commit, the command and the telling log lines of this checkout's latest failing run, with your own findings. Gives an issue's title, body and labels for a person to open, and the questions that are still unanswered. It posts nothing: to have the App open one from its own evidence, request the operator DebugPacketCreate.",
    effect: "reads",
    input: {
      endpoint: z
        .string()
        .optional()
        .describe("The endpoint that fails; by default the first that does"),
      symptom: z.string().max(3_000).optional().describe("What goes wrong, in a sentence"),
      fields: z
        .strictObject(packetFields)
        .default({})
        .describe("What you know so far. A list has an item a line"),
    },
    async call({ endpoint = null, symptom = null, fields }) {
      const { root } = findConfig(process.cwd());
      const request = {
        endpoint_id: endpoint,
        symptom,
        typed: fields,
        now: new Date().toISOString(),
      };
      return draftPacket(root, await loadLocalConfig(root, printError), request);
    },
  }),
];

let lastRun: Promise<unknown> = Promise.resolve();

/** Clients call tools side by side, and two runs in one checkout would spoil each other's artifacts. */
function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const run = lastRun.then(work, work);
  lastRun = run;
  return run;
}
