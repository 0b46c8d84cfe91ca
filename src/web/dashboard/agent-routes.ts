import { type Context, Hono } from "hono";
import { z } from "zod";
import { mayBrake, NEEDS_MAINTAIN, switchAll, usesAgents } from "../../app/brakes/access.js";
import { type Order, throwSwitch } from "../../app/brakes/switch.js";
import { agentsView } from "../../app/views/agents.js";
import { actorOf } from "../../model/viewer.js";
import type { Db } from "../../store/tables.js";
import { localPath } from "../address.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { refusal } from "../session/pages.js";
import { agentsPage } from "./pages/agents.js";
import { pathIn } from "./paths.js";
import { formOf } from "./show.js";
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
      const form = await formOf(context, formSchema);
      const order = orderOf(context, kind, form, clock.now());
      return (await switchAll(db, context.get("viewer"), order))
        ? context.redirect(localPath(form.back), 303)
        : refusal(context, 403, NEEDS_MAINTAIN);
    });
  }
  return routes;
}

function switchForm(kind: Order["kind"]): Render {
  return async ({ context, db, repository, name, now }) => {
    if (!(await mayBrake(db, context.get("viewer"), repository.id))) {
      return refusal(context, 403, NEEDS_MAINTAIN);
    }
    const form = await formOf(context, formSchema);
    const target = { repository, unit: form.unit ?? null };
    await throwSwitch(db, target, orderOf(context, kind, form, now));
    return context.redirect(pathIn(name, "agents"), 303);
  };
}

function orderOf(context: Context<SignedIn>, kind: Order["kind"], form: Form, now: string): Order {
  return { kind, by: actorOf(context.get("viewer")), reason: form.reason ?? null, now };
}
