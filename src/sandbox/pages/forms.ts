import { html } from "hono/html";
import type { Repository } from "../state.js";
import { type Html, notice } from "./parts.js";

/** What a form sent, by field name. */
export type Fields = Partial<Record<string, string>>;

/** A form that GitHub refused. The page shows why, and keeps what was typed. */
export interface Refusal {
  message: string;
  fields: Fields;
}

const DEFAULT_PERSON = "reviewer";

/** Nobody signs in to the sandbox: each form says who acts. */
export function personPicker(
  repo: Repository,
  refusal: Refusal | null = null,
  usual = DEFAULT_PERSON,
): Html {
  const chosen = refusal?.fields.person ?? usual;
  const options = [...repo.collaborators].map(
    ([{ login }, role]) =>
      html`<option value="${login}" ${login === chosen && "selected"}>${login} (${role})</option>`,
  );
  return html`<label class="end muted">As <select name="person">${options}</select></label>`;
}

export function refusalNotice(refusal: Refusal | null): Html | null {
  return refusal && notice("bad", refusal.message);
}
