import type { z } from "zod";
import type { Ending } from "../../../model/agent/attempt.js";
import type { Handback } from "../../../model/agent/handback.js";
import type { SecretsPolicy } from "../../../model/config/gate.js";
import { redact } from "../../../model/secrets.js";
import { quote, sentence } from "../../gate/words.js";

/** PostgreSQL takes neither a NUL nor half a surrogate pair. */
const UNSTORABLE = /[\0\p{Cs}]/gu;

type Ended = Pick<Handback, "ending" | "problem" | "answer">;

/** An agent's answer in the shape that was asked for, or how its attempt ends without one. */
export function readAnswer<Answer>(
  { ending, problem, answer }: Ended,
  schema: z.ZodType<Answer>,
  secrets: SecretsPolicy,
): { answer: Answer } | Ending {
  if (ending !== "finished") {
    return { outcome: outcomeOf(ending), detail: sentence(problem ?? "It did not finish") };
  }
  const value = objectIn(answer ?? "", secrets);
  if (value === undefined) {
    const detail = answer?.trim() ? "Its answer is not one JSON object." : "It gave no answer.";
    return { outcome: "invalid_result", detail };
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) {
    return { answer: parsed.data };
  }
  const faults = parsed.error.issues
    .slice(0, 3)
    .map(({ path, message }) => `${quote(path.join("."))} ${message}`);
  return { outcome: "invalid_result", detail: sentence(`In its answer, ${faults.join("; ")}`) };
}

function outcomeOf(ending: Exclude<Handback["ending"], "finished">): Ending["outcome"] {
  switch (ending) {
    case "quota":
      return "quota";
    case "unguarded":
      return "refused";
    case "timed_out":
    case "turn_limit":
    case "spend_limit":
      return "timed_out";
    default:
      return "invalid_result";
  }
}

/** Models put words and a code fence around it, and those words may hold braces too. */
function objectIn(text: string, secrets: SecretsPolicy): unknown {
  const spans: [number, number][] = [
    [text.indexOf("{"), text.lastIndexOf("}") + 1],
    [text.search(/^\{/m), text.lastIndexOf("\n}") + 2],
    [text.search(/^\{/m), text.lastIndexOf("}", text.lastIndexOf("\n```")) + 1],
  ];
  return spans
    .filter(([start]) => start !== -1)
    .map((span) => jsonValue(text.slice(...span), secrets))
    .find((value) => value !== undefined);
}

/** JSON's escapes could carry a credential past the redaction of the whole text. */
function jsonValue(json: string, secrets: SecretsPolicy): unknown {
  try {
    return JSON.parse(json, (_key, value: unknown) =>
      typeof value === "string" ? redact(value.replace(UNSTORABLE, "\ufffd"), secrets) : value,
    );
  } catch {
    return undefined;
  }
}
