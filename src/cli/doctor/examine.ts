import { type Checkout, examineCheckout } from "../../app/doctor/checkout.js";
import { look } from "../../app/doctor/look.js";
import type { Examiner } from "../../app/doctor/own-settings.js";
import type { DoctorReport, Finding } from "../../model/doctor/report.js";
import { UserError } from "../../model/user-error.js";
import { checkoutExtras } from "../../rules/doctor/files.js";
import { failed, MEND_FIRST, reportOf, unchecked } from "../../rules/doctor/finding.js";
import { ACTOR_FINDING, ACTOR_VARIABLE, actorFinding } from "../../rules/doctor/repository.js";
import {
  ABOUT_THE_APP,
  ABOUT_THE_STORE,
  aboutTheRepository,
  stoppedAt,
  unseen,
} from "../../rules/doctor/unseen.js";
import { Unavailable } from "../remote.js";
import { findExaminer } from "./examiner.js";
import { asPerson, gitHubAddress, ownToken, repositoryOption } from "./github.js";

const REPOSITORIES_NAMED = 10;
const NOWHERE = { repository: null, app: null };

const LET_IT =
  "Add --url and --token (or set PROOFGATE_URL and PROOFGATE_TOKEN) with a token of the role `operate`. Or run this where `proofgate serve` has its settings.";

/** Gathers the findings of the checkout and of the App's side, as far as each is within reach. */
export async function examine(options: Record<string, unknown>): Promise<DoctorReport> {
  const asked = repositoryOption("--repo", options.repo);
  const checkout = await examineCheckout(process.cwd());
  const examiner = await findExaminer(options);
  if (examiner === null) {
    if (checkout === null) {
      throw new UserError(`There is no checkout here. Run this in your repository. Or: ${LET_IT}`);
    }
    return reportOf(NOWHERE, [...aloneIn(checkout), ...beyond(checkout, LET_IT)]);
  }
  try {
    return await examineWith(examiner, asked, checkout);
  } catch (error) {
    if (!(error instanceof Unavailable)) {
      throw error;
    }
    const fix =
      "If it is down, run this where `proofgate serve` has its settings, without PROOFGATE_TOKEN: that needs no running server.";
    const down = failed("server.reachable", error.message, fix);
    return reportOf(NOWHERE, [...aloneIn(checkout), down, ...beyond(checkout, MEND_FIRST)]);
  } finally {
    await examiner.close();
  }
}

function aloneIn(checkout: Checkout | null): Finding[] {
  return [...(checkout?.findings ?? []), ...(checkout?.published ? [checkout.published] : [])];
}

function beyond(checkout: Checkout | null, fix: string): Finding[] {
  const repository = aboutTheRepository(checkout?.config ?? null);
  return unseen([...repository, ...ABOUT_THE_APP, ...ABOUT_THE_STORE], fix);
}

async function examineWith(
  examiner: Examiner,
  asked: string | null,
  checkout: Checkout | null,
): Promise<DoctorReport> {
  const server = await examiner.server();
  const host = new URL(server.app?.url ?? gitHubAddress().webUrl).hostname;
  const origin = checkout?.origin?.hostname === host ? checkout.origin.repository : null;
  const name = asked ?? origin ?? (await onlyRepository(examiner, server));
  const repository = typeof name === "string" ? name : null;
  const findings =
    typeof name === "string" ? await examineNamed(examiner, server, name) : stoppedAt(name);
  const isAnothers = origin !== null && origin.toLowerCase() !== repository?.toLowerCase();
  return reportOf({ ...server, repository }, [
    ...server.findings,
    ...findings,
    ...(checkout && !isAnothers ? checkoutExtras(checkout.findings, findings) : []),
  ]);
}

async function examineNamed(
  examiner: Examiner,
  { app }: DoctorReport,
  name: string,
): Promise<Finding[]> {
  if (app === null) {
    return stoppedAt(unchecked("app.installed", `Whether the App is on ${name}.`, MEND_FIRST));
  }
  return withOwnToken((await examiner.repository(name)).findings, app, name);
}

/** Its name, or else why there is none. */
async function onlyRepository(
  examiner: Examiner,
  { app }: DoctorReport,
): Promise<string | Finding> {
  const names = await examiner.repositories(REPOSITORIES_NAMED);
  const [only, ...others] = names ?? [];
  if (names === null || others.length > 0) {
    const choice = names === null ? "" : ` Such as: ${names.join(", ")}.`;
    const fix = `Name one with --repo OWNER/NAME, or run this in its checkout.${choice}`;
    return unchecked("app.installed", "No repository was named.", fix);
  }
  const place = app ? ` at ${app.url}/installations/new` : "";
  return (
    only ?? failed("app.installed", "The App knows no repository.", `Install it on one${place}.`)
  );
}

/** The App may not read variables. A person's token goes only to the GitHub that they named. */
async function withOwnToken(
  findings: Finding[],
  app: NonNullable<DoctorReport["app"]>,
  repository: string,
): Promise<Finding[]> {
  const open = findings.find(({ id, status }) => id === ACTOR_FINDING && status === "unchecked");
  const token = ownToken();
  if (!open || token === null) {
    return findings;
  }
  const { readVariable } = await import("../../github/doctor/repository.js");
  const { origin, host } = new URL(app.url);
  const value =
    origin === new URL(gitHubAddress().webUrl).origin
      ? await look(readVariable(await asPerson(token, repository), ACTOR_VARIABLE))
      : { unread: `Your token is sent to ${host} only if you export GHE_HOST with that name.` };
  const answer = actorFinding(value, { login: app.login, repository });
  return findings.map((finding) => (finding === open ? answer : finding));
}
