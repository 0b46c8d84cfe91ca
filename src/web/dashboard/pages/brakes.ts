import { html } from "hono/html";
import type { BrakesView } from "../../../app/views/agents.js";
import { dollars } from "../../../model/brakes/money.js";
import { MAX_PAUSE_REASON, type Pause } from "../../../model/brakes/pause.js";
import { paused } from "../../../rules/brakes/waits.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import { card, facts, notice } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { type Content, inline, lasting, relativeTime } from "../parts/text.js";
import { pathIn } from "../paths.js";

export interface Place {
  name: string;
  now: string;
  /** Null for a viewer who may not pause or resume. */
  csrf: Html | null;
}

export function notices(view: BrakesView, place: Place): Content {
  const { state, pauses, quiet_until } = view;
  const until = quiet_until && html` It ends ${relativeTime(quiet_until, place.now)}.`;
  return [
    pauses.map((pause) => pauseNotice(pause, place)),
    state === "breaker_open" && breakerNotice(place),
    state === "off" &&
      notice("plain", inline("The configuration has no `agents:` section, so no agent runs.")),
    state === "quiet" && notice("plain", html`This is a quiet window, so no agent starts.${until}`),
  ];
}

function pauseNotice(pause: Pause, place: Place): Html {
  const { message, next_step } = paused(pause);
  const button = pause.unit === null ? null : unitButton("resume", pause.unit, place);
  return notice(
    "warn",
    html`<div class="line">
      <span>${inline(message)} <small>Paused ${lasting(pause.since, place.now)}.</small></span>
      ${button ?? html`<small>${inline(next_step)}</small>`}
    </div>`,
  );
}

function breakerNotice({ name, csrf }: Place): Html {
  const close =
    csrf &&
    html`<form class="aside" method="post" action="${pathIn(name, "agents", "resume")}">
      ${csrf}<button>Close it now</button>
    </form>`;
  const words = "The breaker is open, so no agent starts until a trial run succeeds.";
  return notice("bad", html`<div class="line"><span>${words}</span>${close}</div>`);
}

export function unitButton(kind: "pause" | "resume", unit: number, place: Place): Content {
  const label = kind === "pause" ? "Pause" : "Resume";
  return (
    place.csrf &&
    html`<form class="aside" method="post" action="${pathIn(place.name, "agents", kind)}">
      ${place.csrf}<button name="unit" value="${unit}" aria-label="${label} #${unit}">${label}</button>
    </form>`
  );
}

export function switchCard({ pauses }: BrakesView, { name, csrf }: Place): Html {
  const about = html`<p>A pause cancels the agents' runs and starts none. The gate keeps judging.</p>`;
  if (csrf === null) {
    return card("Kill switch", about, html`<small>A maintainer can pause and resume.</small>`);
  }
  const isPaused = pauses.some(({ covers }) => covers === "repository");
  const [kind, label] = isPaused ? ["resume", "Resume"] : ["pause", "Pause"];
  return card(
    "Kill switch",
    about,
    html`<form method="post" action="${pathIn(name, "agents", kind)}">
      ${csrf}<input type="hidden" name="back" value="${pathIn(name, "agents")}" />
      <div class="fields">
        <label>Reason (optional) <input name="reason" maxlength="${MAX_PAUSE_REASON}" /></label>
      </div>
      <div class="line">
        <button class="${isPaused ? "primary" : "danger"}">${label} this repository</button>
        <button formaction="/agents/${kind}">${label} all that I maintain</button>
      </div>
    </form>`,
  );
}

export function budgetCard({ limits, usage, running }: BrakesView): Content {
  if (limits === null) {
    return null;
  }
  const unknown =
    usage.unknown_cost_runs > 0 &&
    html`<small>
      The cost of ${counted(usage.unknown_cost_runs, "run")} is unknown. Such a run counts as
      ${dollars(limits.assumed_usd)}.
    </small>`;
  return card(
    "Budgets",
    facts({
      "At once": `${running.length} of ${limits.concurrency}`,
      "Last hour": `${usage.runs_this_hour} of ${counted(limits.runs_per_hour, "run")}`,
      "Last 24 hours": `${usage.runs_today} of ${counted(limits.runs_per_day, "run")}`,
      Charged: `${dollars(usage.spent_usd)} of ${dollars(limits.usd_per_day)} a day`,
      Reserved: usage.reserved_usd > 0 && dollars(usage.reserved_usd),
      "For each unit": dollars(limits.usd_per_unit),
    }),
    unknown,
  );
}

export function breakerCard({ breaker: { failures, open } }: BrakesView, now: string): Html {
  const failed = failures.filter(Boolean).length;
  const record =
    failures.length === 0
      ? "It opens when four of the last five runs have failed."
      : `${failed} of the last ${counted(failures.length, "run")} failed.`;
  const trial =
    open &&
    (open.trial_at > now
      ? html`A single trial run may start ${relativeTime(open.trial_at, now)}.`
      : "A single trial run decides whether it closes.");
  return card(
    "Breaker",
    html`<p>${open ? pill("open", "bad") : pill("closed", "good")} ${record} ${trial}</p>`,
  );
}
