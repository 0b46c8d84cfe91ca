import type { Context } from "hono";
import { html } from "hono/html";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { type Html, page, pageHeaders } from "../page.js";

export function signInPage(startUrl: string): Html {
  return page(
    "Sign in to Proofgate",
    html`<p>You will see the repositories that you can read on GitHub, and no others.</p>
      <p><a class="button" href="${startUrl}">Sign in with GitHub</a></p>
      <small>GitHub tells Proofgate who you are. Proofgate keeps no token of yours.</small>`,
  );
}

export function notSetUpPage(callbackUrl: string): Html {
  return page(
    "Sign-in is not set up",
    html`<p>The gate is running. To open the dashboard, go to the App's settings on GitHub:</p>
      <ol>
        <li>Add the callback URL <code>${callbackUrl}</code>.</li>
        <li>Generate a client secret.</li>
        <li>
          Set <code>GITHUB_CLIENT_ID</code> and <code>GITHUB_CLIENT_SECRET</code> on the server, and
          <code>PROOFGATE_URL</code> to its public address. Then restart it.
        </li>
      </ol>`,
  );
}

/** A whole answer, with its headers, for a request that reached no page. */
export async function refusal(
  context: Context,
  status: ContentfulStatusCode,
  problem: string,
): Promise<Response> {
  const content = html`<p role="alert">${problem}</p>
    <p><a href="/">Back to Proofgate</a></p>`;
  await pageHeaders(context, async () => {
    context.res = await context.html(page("That did not work", content), status);
  });
  return context.res;
}
