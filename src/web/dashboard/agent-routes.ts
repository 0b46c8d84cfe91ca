import { type Context, Hono } from "hono";
import { z } from "zod";
import {
  actorOf,
  mayBrake,
  NEEDS_MAINTAIN,
  switchAll,
  usesAgents,
} from "../../app/brakes/access.js";
import { type Order, throwSwitch } from "../../app/brakes/switch.js";
import { agentsView } from "../../app/views/agents.js";
import { UserError } from "../../model/user-error.js";
import { findRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { localPath } from "../address.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { refusal } from "../session/pages.js";
import { agentsPage } from "./pages/agents.js";
import { pathIn } from "./paths.js";
import type { FeatureRoutes, Render } from "./visit.js";

const KINDS = ["pause", "resume"] as const;

const formSchema = z.object({
  unit: z
    .string()
    .regex(/^[1-9]\d{0,8}$/)
    .transform(Number)
    .optional(),
  reason: z.string().optional(),
  back: z.string().optional(),
});
type Form = z.output<typeof formSchema>;

export const agentRoutes: FeatureRoutes = {
  pages: {
    async "/agents"({ context, db, repository: { id }, name, now }) {
      const csrf = (await mayBrake(db, context.get("viewer"), id)) ? csrfField(context) : null;
      return agentsPage(await agentsView(db, id, now), { name, now, csrf });
    },
  },
  forms: Object.fromEntries(KINDS.map((kind) => [`/agents/${kind}`, switchForm(kind)])),
  tabs: [{ name: "agents", label: "Agents", isUsed: usesAgents }],
};

/** Outside any repository's address, where a viewer's reach is worked out for all of them. */
export function allAgentsRoutes(db: Db, clock: { now(): string }): Hono<SignedIn> {
  const routes = new Hono<SignedIn>();
  for (const kind of KINDS) {
    routes.post(`/agents/${kind}`, async (context) => {
      const form = await readForm(context);
      const order = orderOf(context, kind, form, clock.now());
      return (await switchAll(db, context.get("viewer"), order))
        ? context.redirect(localPath(form.back), 303)
        : refusal(context, 403, NEEDS_MAINTAIN);
    });
  }
  return routes;
}

function switchForm(kind: Order["kind"]): Render {
  return async ({ context, db, repository: { id }, name, now }) => {
    const repository = await findRepository(db, id);
    if (repository === null || !(await mayBrake(db, context.get("viewer"), id))) {
      return refusal(context, 403, NEEDS_MAINTAIN);
    }
    const form = await readForm(context);
    const target = { repository, unit: form.unit ?? null };
    await throwSwitch(db, target, orderOf(context, kind, form, now));
    return context.redirect(pathIn(name, "agents"), 303);
  };
}

async function readForm(context: Context<SignedIn>): Promise<Form> {
  const parsed = formSchema.safeParse(await context.req.parseBody());
  if (!parsed.success) {
    throw new UserError(`The form's field ${parsed.error.issues[0]?.path.join()} is not valid.`);
  }
  return parsed.data;
}

function orderOf(context: Context<SignedIn>, kind: Order["kind"], form: Form, now: string): Order {
  return { kind, by: actorOf(context.get("viewer")), reason: form.reason ?? null, now };
}
