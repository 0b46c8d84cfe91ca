import { z } from "zod";
import {
  OPERATION_TYPES,
  operationSchema,
  requestReasonSchema,
} from "../../model/requests/operation.js";
import { quoted, type Refusal } from "../operators/words.js";
import type { Asked } from "./admit.js";

const NOT_TYPED = `It is no typed request: that is a JSON object whose \`type\` is one of ${OPERATION_TYPES.join(", ")}.`;

const withReason = z.looseObject({ reason: requestReasonSchema.nullable().default(null) });

/** An operation's fields, with an optional `reason` beside them. */
export function readAsked(value: unknown): Asked | Refusal {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return { refusal: NOT_TYPED };
  }
  const outer = withReason.safeParse(value);
  if (!outer.success) {
    return refusalOf(outer.error);
  }
  const { reason, ...fields } = outer.data;
  const operation = operationSchema.safeParse(fields);
  return operation.success ? { operation: operation.data, reason } : refusalOf(operation.error);
}

function refusalOf({ issues: [issue] }: z.ZodError): Refusal {
  if (issue?.code === "unrecognized_keys") {
    return { refusal: `This type of request has no field ${quoted(issue.keys[0] ?? "")}.` };
  }
  return { refusal: `${quoted(issue?.path.join(".") ?? "")}: ${issue?.message}.` };
}
