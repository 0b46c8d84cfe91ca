import { redact } from "../model/secrets.js";
import { UserError } from "../model/user-error.js";
import { type ToolCall, textsAt } from "../rules/guard/calls/call.js";
import { redactOutput } from "../rules/guard/calls/output.js";
import {
  type Decision,
  decide,
  decidePrompt,
  NO_OPINION,
  type Ruling,
  strongest,
  UNMATCHED,
} from "../rules/guard/policy/decide.js";
import { briefOf, reminderOf } from "../rules/guard/policy/lock.js";
import { Hearing, type Invocation } from "./hearing.js";
import {
  callOf,
  type HookEvent,
  lastMessageOf,
  outputOf,
  readEvent,
  toolOf,
  wasHeldBack,
} from "./hosts/event.js";
import type { Moment, Reply } from "./hosts/host.js";
import { REVIEWING_VARIABLE, review } from "./reviewer.js";
import { hasRunSince, takeReminder } from "./state/lock.js";

/** Claude Code keeps 10,000 characters of a hook's text. */
const LONGEST_BRIEF = 9_000;
const MOST_PARTS_LOGGED = 20;

/** The reply to one event of a host's. */
export function answer(invocation: Invocation): Reply {
  let event: HookEvent;
  try {
    event = readEvent(invocation.readInput(), invocation.host);
  } catch (error) {
    return refuseInput(error, new Hearing(readEvent("{}", invocation.host), invocation));
  }
  // Before any file is read: a failure holds a stop back too, and would do so for ever.
  if (event.moment === null || (event.moment === "stop" && wasHeldBack(event))) {
    return null;
  }
  return ANSWERS[event.moment](new Hearing(event, invocation));
}

const ANSWERS: Record<Moment, (hearing: Hearing) => Reply> = {
  tool: answerTool,
  output: answerOutput,
  prompt: answerPrompt,
  start: answerStart,
  stop: answerStop,
};

function refuseInput(error: unknown, hearing: Hearing): Reply {
  if (!(error instanceof UserError)) {
    throw error;
  }
  const reason = `${error.message} The call could not be judged.`;
  const ruling = asGiven({ verdict: "ask", rule: "unreadable", reason }, hearing);
  hearing.log("tool", ruling, { mode: "active" });
  return hearing.host.tool(ruling.verdict, headed(ruling));
}

function answerTool(hearing: Hearing): Reply {
  let call: ToolCall;
  try {
    call = callOf(hearing.event);
  } catch (error) {
    return refuseInput(error, hearing);
  }
  const decision = decide(call, hearing.grounds);
  const isJudged = hearing.grounds.policy.mode !== "audit";
  const ruling = isJudged ? asGiven(reviewed(call, decision, hearing), hearing) : NO_OPINION;
  const texts = decision.parts.map(({ text }) => text);
  const unmatched = decision.parts.filter(({ verdict }) => verdict === "abstain");
  hearing.log("tool", ruling, {
    tool: call.tool,
    call: hearing.safe(decision.command ?? texts.join(", ")) || null,
    unmatched:
      decision.command !== null && isUnmatched(decision)
        ? unmatched.slice(0, MOST_PARTS_LOGGED).map(({ text }) => hearing.safe(text, 200))
        : [],
  });
  const given = hearing.isActive ? ruling : NO_OPINION;
  return hearing.host.tool(given.verdict, headed(given));
}

function isUnmatched({ rule }: Ruling): boolean {
  return rule === null || rule === UNMATCHED;
}

function reviewed(call: ToolCall, decision: Decision, hearing: Hearing): Ruling {
  const { policy, where, identity } = hearing.grounds;
  const { env } = hearing.invocation;
  const isSettled = !isUnmatched(decision) || decision.verdict === "deny";
  if (policy.reviewer === null || isSettled || env[REVIEWING_VARIABLE]) {
    return decision;
  }
  const hide = (_key: string, value: unknown): unknown =>
    typeof value === "string" ? redact(value, policy.secrets, hearing.secretValues) : value;
  const opinion = review({
    reviewer: policy.reviewer,
    root: where.root,
    key: JSON.stringify([identity, where.cwd, call]),
    shown: JSON.parse(
      JSON.stringify({ tool_name: call.tool, tool_input: call.input, cwd: where.cwd }, hide),
    ),
    env,
  });
  return strongest([opinion, decision]);
}

/** Redacted, and with `ask` turned to `deny` where nobody would be asked. */
function asGiven({ verdict, rule, reason }: Ruling, hearing: Hearing): Ruling {
  const { event, host, invocation } = hearing;
  const isUnattended = !/^(?:|0|false|no)$/i.test(invocation.env.PROOFGATE_UNATTENDED ?? "");
  const said = reason && hearing.safe(reason);
  if (verdict === "ask" && (isUnattended || event.unattended || !host.canAsk(event.name))) {
    return { verdict: "deny", rule, reason: `${said} Nobody can be asked here, so it is denied.` };
  }
  return { verdict, rule, reason: said };
}

function headed({ rule, reason }: Ruling): string | null {
  return reason && `Proofgate guard (${rule}): ${reason}`;
}

function answerPrompt(hearing: Hearing): Reply {
  const { policy } = hearing.grounds;
  const prompt = textsAt(hearing.event.payload, ["prompt"]).join("\n");
  const ruling = policy.mode === "audit" ? NO_OPINION : decidePrompt(prompt, policy);
  if (ruling.verdict === "deny") {
    hearing.log("prompt", ruling);
  }
  return hearing.host.prompt(hearing.isActive ? headed(ruling) : null);
}

function answerOutput(hearing: Hearing): Reply {
  const { event, grounds, host, secretValues } = hearing;
  const redacted = redactOutput(outputOf(event), grounds.policy.secrets, secretValues);
  if (redacted === null || grounds.policy.mode === "audit") {
    return null;
  }
  const reply = host.output(redacted, toolOf(event) ?? "");
  const reason = `The output held a credential, which ${reply ? "is redacted" : "this host can't redact"}.`;
  hearing.log("output", { verdict: "abstain", rule: "secrets", reason });
  return hearing.isActive ? reply : null;
}

function answerStart(hearing: Hearing): Reply {
  const { lock, policy } = hearing.grounds;
  const notes = [...policy.problems, ...(lock ? [briefOf(lock, policy.forbidden)] : [])];
  return notes.length > 0 && hearing.isActive
    ? hearing.host.start(hearing.safe(notes.join("\n\n"), LONGEST_BRIEF))
    : null;
}

function answerStop({ event, grounds: { lock, where }, host, isActive }: Hearing): Reply {
  if (!lock?.unit || !isActive) {
    return null;
  }
  const reminder = reminderOf(lock.unit, lastMessageOf(event), hasRunSince(where.root, lock));
  return reminder !== null && takeReminder(where.root, event.session) ? host.stop(reminder) : null;
}
