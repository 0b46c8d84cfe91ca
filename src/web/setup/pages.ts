import { html } from "hono/html";
import type { AppManifest } from "../../app/app-manifest.js";
import type { RegisteredApp } from "../../github/manifest-flow.js";
import { type Html, page } from "../page.js";

const TITLE = "Set up Proofgate";

const TRY_FIRST = html`<p>
  To see it work first, with no account, run <code>npm run demo</code> or
  <code>proofgate demo</code>.
</p>`;

export interface Answers {
  publicUrl: string;
  organization: string;
}

export function lockedPage(): Html {
  return page(
    TITLE,
    html`<p>This server has no GitHub App yet. To create one, open the link that it printed in its terminal.</p>
      ${TRY_FIRST}`,
  );
}

export function questionsPage(key: string, answers: Answers, problem: string | null): Html {
  return page(
    TITLE,
    html`<p>Proofgate runs as a private GitHub App of your own. Two answers are enough to create it.</p>
      ${problem && html`<p role="alert">${problem}</p>`}
      <form action="/setup/review">
        <input type="hidden" name="key" value="${key}" />
        <label for="public_url">This server's public address</label>
        <input id="public_url" name="public_url" type="url" required
          placeholder="https://proofgate.example.com" value="${answers.publicUrl}" />
        <small>GitHub sends webhooks here. On a laptop, use the address of a tunnel to this port.</small>
        <label for="organization">Organization</label>
        <input id="organization" name="organization" value="${answers.organization}" />
        <small>The one that owns your repositories. Leave it empty for your personal account.</small>
        <button>Review the App</button>
      </form>
      ${TRY_FIRST}`,
  );
}

export function reviewPage(manifest: AppManifest, gitHubUrl: string): Html {
  const permissions = Object.entries(manifest.default_permissions).map(
    ([name, access]) => html`<li><code>${name}</code>: ${access}</li>`,
  );
  return page(
    "Create the App on GitHub",
    html`<p>The App asks for these permissions, in the repositories that you choose:</p>
      <ul>${permissions}</ul>
      <p>GitHub lets you name it, and then sends you back here.</p>
      <form method="post" action="${gitHubUrl}">
        <input type="hidden" name="manifest" value="${JSON.stringify(manifest)}" />
        <button>Continue on GitHub</button>
      </form>`,
  );
}

export function createdPage(app: RegisteredApp): Html {
  return page(
    `${app.name} is created`,
    html`<p>Its credentials are saved in <code>.env</code>, and Proofgate is starting.</p>
      <p>Next, <a href="${app.html_url}/installations/new">install the App</a> on your repositories.</p>`,
  );
}

export function failurePage(problem: string): Html {
  return page(TITLE, html`<p role="alert">${problem}</p><p><a href="/">Start over</a></p>`);
}
