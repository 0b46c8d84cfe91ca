import { type Context, Hono } from "hono";
import { html } from "hono/html";
import { type Badge, changeBadgeKey, isPublic, listBadges } from "../../app/badges/badges.js";
import type { Services } from "../../app/services.js";
import { mayOperate } from "../../model/viewer.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import { findVisibleRepository } from "../../store/tokens/visible.js";
import { browserOrigin } from "../address.js";
import { dashboardHeaders } from "../dashboard/assets.js";
import { tabsInUse } from "../dashboard/repository-routes.js";
import { show } from "../dashboard/show.js";
import type { Html } from "../page.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { refusal } from "../session/pages.js";

const PAGE = "/repos/:owner/:repo/badges";

export function badgePageRoutes({ db, publicUrl }: Services): Hono<SignedIn> {
  function repositoryOf(context: Context<SignedIn>): Promise<StoredRepository | null> {
    const { owner, repo } = context.req.param();
    return findVisibleRepository(db, context.get("viewer"), `${owner}/${repo}`);
  }

  return new Hono<SignedIn>()
    .get(PAGE, dashboardHeaders, async (context) => {
      const repository = await repositoryOf(context);
      if (repository === null) {
        return show(context, null);
      }
      const { open, badges } = await listBadges(db, repository);
      const origin = publicUrl ?? browserOrigin(context);
      const lead = "The default branch's status, as an image for a README.";
      const content = html`${!isPublic(repository) && keyCard(context, repository, open)}
        ${badges.map((badge) => badgeCard(badge, repository, origin))}`;
      const framed = { ...repository, tabs: await tabsInUse(db, repository.id) };
      return show(context, { title: "Badges", repository: framed, tab: "badges", lead, content });
    })
    .post(PAGE, dashboardHeaders, async (context) => {
      const repository = await repositoryOf(context);
      if (repository === null) {
        return show(context, null);
      }
      if (!mayOperate(context.get("viewer"), repository.id)) {
        return refusal(context, 403, "Changing the badge key needs write access on GitHub.");
      }
      const { key } = await context.req.parseBody();
      await changeBadgeKey(db, repository.id, key === "new" ? "new" : "none");
      return context.redirect(`/repos/${repository.full_name}/badges`, 303);
    });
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
  return html`<section class="card"><h2>Badge key</h2><p>${explanation}</p>${action}</section>`;
}

function badgeCard(
  { project_id, path }: Badge,
  repository: StoredRepository,
  origin: string,
): Html {
  const name = project_id ?? repository.full_name;
  const page = `/repos/${repository.full_name}${project_id ? `/projects/${project_id}` : ""}`;
  return html`<section class="card">
    <h2>${name}</h2>
    <p><img src="${path}" alt="The badge of ${name}" height="20" /></p>
    <pre tabindex="0">[![${name}](${origin}${path})](${origin}${page})</pre>
  </section>`;
}
