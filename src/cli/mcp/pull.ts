import { z } from "zod";
import { decisionSchema } from "../../model/gate/decision.js";
import { ledgerEntrySchema } from "../../model/ledger.js";
import { UserError } from "../../model/user-error.js";
import { type Desk, readServer } from "./tool.js";

const entriesSchema = z.object({ items: z.array(ledgerEntrySchema) });

/** The part of a decision's view that an agent can act on. The whole holds every fact, and is large. */
const viewSchema = z.object({
  recorded: z.object({
    mismatch: z.string().nullable(),
    explanation: z
      .object({
        head: z.string(),
        base_ref: z.string(),
        decision: decisionSchema.pick({ lane: true, reasons: true }),
        rules: z.array(z.unknown()),
      })
      .nullable(),
  }),
});

/** The gate's latest decision on a pull request, as the dashboard explains it. */
export async function explainPull(desk: Desk, pull: number): Promise<object> {
  const query = { subject: `pull:${pull}`, kind: "decision", limit: 1 };
  const [entry] = (await readServer(desk, "/ledger", entriesSchema, query)).items;
  if (entry === undefined) {
    throw new UserError(`The gate has judged no pull request #${pull}.`);
  }
  const { sequence, at, verdict, reason_codes } = entry;
  const { explanation, mismatch } = (await readServer(desk, `/decisions/${sequence}`, viewSchema))
    .recorded;
  if (explanation === null) {
    return { pull, sequence, at, verdict, reason_codes, mismatch };
  }
  const { head, base_ref, decision, rules } = explanation;
  return { pull, sequence, at, head, base: base_ref, verdict, ...decision, rules };
}
