import { DAY_MS } from "../../model/config/duration.js";
import type { Narrator } from "./narrator.js";
import type { Issue, Stage } from "./stage.js";

const DRILL = "opswiki-restore-drill";

const ENDPOINT = `
          - endpoint_id: ${DRILL}
            check_method: { manual: Restore last night's backup by the runbook. }
            freshness_policy: <= 10 days
`;

const ATTESTATION = `/evidence ${DRILL}
Objective: The backup runbook works as written.
Decision or status: Restored in 12 minutes.
Next pointer: Repeat the drill next week.
Trace links: docs/backups.md`;

const IDLE_UNIT = `Objective: The wiki has a search box.
Next pointer: Compare two search libraries.
Horizon: same-day`;

/** After the merge: what is really working, and what to do about what is not. */
export async function tellFrontier(stage: Stage, say: Narrator): Promise<void> {
  say.step("A pinned issue and a project board show how every project stands");
  const frontier = await confirmStatus(stage, say, "PASS", "Both show ops-wiki as PASS.");
  await addDrill(stage, say, frontier);
  const idle = await letTimePass(stage, say);
  await decide(stage, say, idle);
}

async function confirmStatus(
  stage: Stage,
  say: Narrator,
  status: string,
  claim: string,
): Promise<Issue> {
  const { pinned, board } = await stage.frontier();
  const body = pinned.body ?? "";
  const row = body.split("\n").find((line) => line.startsWith("|") && /ops.wiki/i.test(line)) ?? "";
  const holds = row.includes(status) && board.includes(status);
  say.confirm(claim, holds, `${body}\nOn the board: ${board.join(", ")}`);
  say.quote(body.replace(/^<!--.*-->\s*/, ""));
  say.link(pinned.html_url);
  return pinned;
}

async function addDrill(stage: Stage, say: Narrator, frontier: Issue): Promise<void> {
  say.step("The team adds a check that only a person can do, and attests it with /evidence");
  const [branch, title] = ["add-restore-drill", "Add a restore drill"];
  await stage.git("fetch", "origin", "main");
  await stage.git("checkout", "--detach", "FETCH_HEAD");
  const head = await stage.push(branch, title, ".github/proofgate.yml", (text) => text + ENDPOINT);
  const pull = await stage.open("author", "pulls", { title, head: branch, base: "main" });
  await stage.comment("reviewer", pull, `/approve ${head}`);
  const { merged, message } = await stage.merge("author", pull);
  say.confirm("The change to the policy passes the gate like any other.", merged, message);
  await stage.comment("reviewer", frontier, ATTESTATION);
  await confirmStatus(stage, say, "PASS", "With the drill attested, the project is PASS.");
}

async function letTimePass(stage: Stage, say: Narrator): Promise<Issue> {
  const fields = { title: "Add a search box", body: IDLE_UNIT, labels: ["unit:case"] };
  const idle = await stage.open("author", "issues", fields);
  const waitMs = mondayAfter(Date.now() + 11 * DAY_MS) - Date.now();
  say.step(
    `${Math.round(waitMs / DAY_MS)} days pass. Nobody repeats the drill, and one unit lies idle`,
  );
  await stage.advance(waitMs);
  const claim = "The drill's evidence goes stale, and both show WARN.";
  await confirmStatus(stage, say, "WARN", claim);
  return idle;
}

/** Eight in the morning, UTC: an hour after the weekly issue is due. */
function mondayAfter(ms: number): number {
  const day = new Date(ms);
  day.setUTCDate(day.getUTCDate() + 7 - ((day.getUTCDay() + 6) % 7));
  return day.setUTCHours(8, 0, 0, 0);
}

async function decide(stage: Stage, say: Narrator, idle: Issue): Promise<void> {
  say.step("It is Monday, and a reviewer ticks a box in the weekly issue");
  const box = `**Archive** #${idle.number} `;
  const [weekly] = await stage.issues("labels=governance");
  const offers = weekly?.body?.includes(`[ ] ${box}`) === true;
  say.confirm(
    "The issue has opened, and offers to archive the idle unit.",
    offers,
    `${weekly?.body}`,
  );
  if (weekly === undefined) {
    return;
  }
  say.quote(weekly.body ?? "", box);
  say.link(weekly.html_url);

  const setBox = async (from: string, to: string): Promise<void> => {
    const { body } = await stage.reread(weekly);
    await stage.edit("reviewer", weekly, {
      body: body?.replace(`[${from}] ${box}`, `[${to}] ${box}`),
    });
  };
  await setBox(" ", "x");
  const { state } = await stage.reread(idle);
  say.confirm("The tick archives it.", state === "closed", state);

  await stage.edit("author", idle, { state: "open" });
  await setBox("x", " ");
  await setBox(" ", "x");
  const { state: afterwards } = await stage.reread(idle);
  say.confirm(
    "Reopened and ticked again, it stays open: a tick acts once.",
    afterwards === "open",
    afterwards,
  );
}
