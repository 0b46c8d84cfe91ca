import type { Context } from "hono";
import { html } from "hono/html";
import { z } from "zod";
import { UserError } from "../../model/user-error.js";
import type { SignedIn } from "../session/guard.js";
import { layout, type Page } from "./layout.js";
import { card } from "./parts/blocks.js";

export type Answer = Response | Promise<Response>;

/** A number in an address. Nine digits fit any column. */
export const NUMBER = "{[0-9]{1,9}}";

export const cursorSchema = z
  .string()
  .regex(/^\d{1,15}$/, "must be a whole number")
  .transform(Number)
  .optional();

/** A form sends its blank fields too. */
export const filterSchema = z
  .string()
  .trim()
  .transform((text) => text || undefined)
  .optional();

/** With no page, one answer for what does not exist and what the viewer may not see. */
export function show(context: Context<SignedIn>, page: Page | null): Answer {
  if (page !== null) {
    return context.html(layout(context, page, page.content));
  }
  const content = card(
    "There is no such page, or you may not see it",
    html`<p>Check the address, or start from the <a href="/">portfolio</a>.</p>`,
  );
  return context.html(layout(context, { title: "Not found" }, content), 404);
}

export function queryOf<Query>(context: Context<SignedIn>, schema: z.ZodType<Query>): Query {
  return checked("address", schema, context.req.query());
}

export async function formOf<Form>(
  context: Context<SignedIn>,
  schema: z.ZodType<Form>,
): Promise<Form> {
  return checked("form", schema, await context.req.parseBody());
}

function checked<Value>(place: string, schema: z.ZodType<Value>, given: unknown): Value {
  const parsed = schema.safeParse(given, {
    error: ({ input }) => (input === undefined ? "is missing" : "is not valid"),
  });
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new UserError(`In the ${place}, ${issue?.path.join(".")} ${issue?.message}.`);
  }
  return parsed.data;
}
