import type { Context } from "hono";
import { html } from "hono/html";
import { z } from "zod";
import { type Badge, changeBadgeKey, isPublic, listBadges } from "../../app/badges/badges.js";
import { mayOperate } from "../../model/viewer.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import type { Page } from "../dashboard/layout.js";
import { card } from "../dashboard/parts/blocks.js";
import { pathIn } from "../dashboard/paths.js";
import { formOf } from "../dashboard/show.js";
import type { FeatureRoutes, Visit } from "../dashboard/visit.js";
import type { Html } from "../page.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { refusal } from "../session/pages.js";

export const badgeRoutes: FeatureRoutes = {
  pages: { "/badges": showBadges },
  forms: { "/badges": changeKey },
  tabs: [],
};

async function showBadges({ context, db, repository, origin }: Visit): Promise<Page> {
  const { open, badges } = await listBadges(db, repository);
  return {
    title: "Badges",
    tab: "badges",
    lead: "The default branch's status, as an image for a README.",
    content: html`${!isPublic(repository) && keyCard(context, repository, open)}
      ${badges.map((badge) => badgeCard(badge, repository, origin))}`,
  };
}

async function changeKey({ context, db, repository, name }: Visit): Promise<Response> {
  if (!mayOperate(context.get("viewer"), repository.id)) {
    return refusal(context, 403, "Changing the badge key needs write access on GitHub.");
  }
  const { key } = await formOf(context, z.object({ key: z.enum(["new", "none"]) }));
  await changeBadgeKey(db, repository.id, key);
  return context.redirect(pathIn(name, "badges"), 303);
}

function keyCard(context: Context<SignedIn>, { id }: StoredRepository, hasKey: boolean): Html {
  const explanation = hasKey
    ? "These addresses hold a key. Anyone who has it can see the badges, and nothing else."
    : "This repository is private, so its badges show only after a sign-in. A README needs a key.";
  const buttons = hasKey
    ? html`<button name="key" value="new">Replace the key</button>
        <button class="danger" name="key" value="none">Remove the key</button>`
    : html`<button class="primary" name="key" value="new">Make a key</button>`;
  const action = mayOperate(context.get("viewer"), id)
    ? html`<form method="post">${csrfField(context)} ${buttons}</form>`
    : html`<p class="muted">Someone with write access can change that.</p>`;
  return card("Badge key", html`<p>${explanation}</p>`, action);
}

function badgeCard(
  { project_id, path }: Badge,
  repository: StoredRepository,
  origin: string,
): Html {
  const name = project_id ?? repository.full_name;
  const page = pathIn(repository.full_name, ...(project_id ? ["projects", project_id] : []));
  return card(
    name,
    html`<p><img src="${path}" alt="The badge of ${name}" height="20" /></p>
    <pre tabindex="0">[![${name}](${origin}${path})](${origin}${page})</pre>`,
  );
}
