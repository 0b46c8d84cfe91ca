import { createHmac } from "node:crypto";
import type { Context } from "hono";
import { html } from "hono/html";
import { sha256 } from "../../model/digest.js";
import type { Html } from "../page.js";

const FIELD = "csrf";

/** Follows from the session's secret, which no other site can read, and does not give it away. */
export function formKeyOf(sessionSecret: string): string {
  return createHmac("sha256", sessionSecret).update("form").digest("hex");
}

/** Every form that posts needs it. */
export function csrfField(context: { get(name: "formKey"): string }): Html {
  return html`<input type="hidden" name="${FIELD}" value="${context.get("formKey")}" />`;
}

export async function isOwnForm(context: Context, formKey: string): Promise<boolean> {
  if ((context.req.header("sec-fetch-site") ?? "same-origin") !== "same-origin") {
    return false;
  }
  const given = await context.req.parseBody().then(
    (form) => form[FIELD],
    () => undefined,
  );
  return typeof given === "string" && sha256(given) === sha256(formKey);
}
