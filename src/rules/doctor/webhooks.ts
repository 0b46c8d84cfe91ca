import type { AppFacts, HookFacts } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { failed, ok, unchecked, warning } from "./finding.js";

const ID = "webhooks.delivered";
const GATEWAY_STATUSES = [502, 503, 504];

/** `isHeard`: whether this store has any of these webhooks. Null when that can't be told. */
export function webhookFinding(
  { url, content_type, attempts }: HookFacts,
  app: AppFacts,
  isHeard: boolean | null,
): Finding {
  const page = app.settings_url;
  const log = `${page}/advanced`;
  if (!URL.canParse(url)) {
    const fix = `At ${page}, tick "Active" and set "Webhook URL" to the server's address with /api/github/webhooks.`;
    return failed(ID, "The App has no webhook address, so GitHub tells it nothing.", fix);
  }
  if (content_type !== "json") {
    const fix = 'Send `PATCH /app/hook/config` with `{ "content_type": "json" }`, as the App.';
    return failed(ID, "GitHub sends webhooks as forms, and the server takes only JSON.", fix);
  }
  // The rest of the address may be a secret, as a relay's is.
  const { origin } = new URL(url);
  const [latest] = attempts;
  if (latest === undefined) {
    const fix = `Comment on any issue, then run this again. If nothing changes, tick "Active" under Webhook at ${page}.`;
    return unchecked(ID, `GitHub has sent no webhook to ${origin} lately.`, fix);
  }
  if (!arrived(latest)) {
    const answer = latest.status_code === 0 ? "no answer" : `HTTP ${latest.status_code}`;
    const message = `GitHub's latest webhook, at ${latest.delivered_at}, got ${answer} from ${origin}.`;
    const fix = `${fixFor(latest.status_code, page)} Then press Redeliver at ${log}.`;
    return failed(ID, message, fix);
  }
  if (isHeard === false) {
    // It keeps only those that can matter, so their absence is no proof.
    return unchecked(
      ID,
      `${origin} accepts GitHub's webhooks, and this server has kept none of them.`,
      `Open a pull request, and run this again. If this stays, something else answers there: correct "Webhook URL" at ${page}.`,
    );
  }
  if (origin === "https://smee.io") {
    const message = "Webhooks go to smee.io, which accepts them whether or not the server listens.";
    return unchecked(ID, message, "Open a pull request, and see that it gets the check.");
  }
  const settled = new Set(attempts.filter(arrived).map(({ guid }) => guid));
  const lost = new Set(attempts.map(({ guid }) => guid).filter((guid) => !settled.has(guid)));
  if (lost.size > 0) {
    return warning(
      ID,
      `Webhooks reach ${origin} now, but ${lost.size} of the latest ${lost.size + settled.size} did not.`,
      `The server asks for those again by itself. If this stays, ${log} shows why they fail.`,
    );
  }
  return ok(ID, `GitHub's webhooks reach ${origin}; the latest at ${latest.delivered_at}.`);
}

function arrived({ status_code }: HookFacts["attempts"][number]): boolean {
  return status_code >= 200 && status_code < 300;
}

function fixFor(status: number, page: string): string {
  if (status === 0 || GATEWAY_STATUSES.includes(status)) {
    return `Start \`proofgate serve\` where GitHub can reach it, or correct "Webhook URL" at ${page}.`;
  }
  if (status === 400) {
    return `The signature was probably refused: give WEBHOOK_SECRET and "Secret" at ${page} the same value, and restart the server.`;
  }
  if (status === 413) {
    return "Let the proxy in front of the server pass bodies of 25 MB.";
  }
  return status >= 500
    ? "The server's log says why it could not take it; most often the database was down."
    : `Set "Webhook URL" at ${page} to the server's final address with /api/github/webhooks (or WEBHOOK_PATH), with no sign-in in front of it.`;
}
