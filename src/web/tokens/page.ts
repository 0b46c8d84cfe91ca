import type { Context } from "hono";
import { html } from "hono/html";
import type { NamedToken } from "../../app/tokens/manage.js";
import type { Repository } from "../../model/repository.js";
import { layout } from "../dashboard/layout.js";
import { card, empty } from "../dashboard/parts/blocks.js";
import { table } from "../dashboard/parts/table.js";
import type { Html } from "../page.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";

export interface Draft {
  name: string;
  role: string;
  repositories: string[];
}

export interface TokensPage {
  tokens: NamedToken[];
  repositories: Pick<Repository, "full_name">[];
  /** The one just made, which is shown this once. */
  made?: { name: string; token: string };
  /** What was refused, and the form as it was sent. */
  refused?: { problem: string; draft?: Draft };
}

export function tokensPage(context: Context<SignedIn>, shown: TokensPage): Html {
  const { tokens, made, refused } = shown;
  const lead = "A token lets a script do what you can, or less. It loses whatever access you lose.";
  return layout(
    context,
    { title: "API tokens", tab: "tokens", lead },
    html`${refused && html`<p class="notice" role="alert">${refused.problem}</p>`}
      ${made && secretCard(made)}
      ${card("Your tokens", tokenList(context, tokens))}
      ${card("Make a token", tokenForm(context, shown))}`,
  );
}

function secretCard({ name, token }: NonNullable<TokensPage["made"]>): Html {
  return card(
    `Copy ${name} now`,
    html`<p>It is not shown again.</p>
      <pre tabindex="0">export PROOFGATE_TOKEN=${token}</pre>`,
  );
}

function tokenList(context: Context<SignedIn>, tokens: NamedToken[]): Html {
  if (tokens.length === 0) {
    return empty("You have no token.");
  }
  const rows = tokens.map(({ name, role, repositories, created_at, last_used_at }) => [
    name,
    role,
    repositories === null ? "All of yours" : repositories.join(", ") || "None any more",
    created_at.slice(0, 10),
    last_used_at?.slice(0, 10) ?? "Never",
    html`<form method="post" action="/tokens/revoke">
      ${csrfField(context)}
      <button class="danger" name="name" value="${name}" aria-label="Revoke ${name}">Revoke</button>
    </form>`,
  ]);
  return table(
    "Your tokens",
    ["Name", "Role", "Repositories", "Made", "Last used", "Action"],
    rows,
  );
}

function tokenForm(context: Context<SignedIn>, { repositories, refused }: TokensPage): Html {
  const draft = refused?.draft;
  const choices = repositories.map(
    ({ full_name }) =>
      html`<option ${draft?.repositories.includes(full_name) && "selected"}>${full_name}</option>`,
  );
  const operate = html`<option value="operate" ${draft?.role === "operate" && "selected"}>
    Operate: also make changes, such as a retry or a token
  </option>
  <option value="ingest" ${draft?.role === "ingest" && "selected"}>Ingest: only post errors</option>`;
  return html`<form class="fields" method="post" action="/tokens">
    ${csrfField(context)}
    <label>Name <input name="name" value="${draft?.name}" required maxlength="64" placeholder="reports" /></label>
    <label>Role
      <select name="role">
        <option value="read">Read: change nothing</option>
        ${context.get("viewer").role === "operate" && operate}
      </select>
    </label>
    <label>Repositories
      <select name="repositories" multiple>${choices}</select>
      <small class="muted">Choose none for all that you can read, later ones included.</small>
    </label>
    <button class="primary">Make the token</button>
  </form>`;
}
