import { type Attempt, counts, implementing } from "../../model/agent/attempt.js";
import { dollars } from "../../model/brakes/money.js";
import { totalCost } from "../../rules/agent/cost.js";
import { OUTCOMES } from "../../rules/agent/endings.js";
import { shortSha } from "../../rules/gate/words.js";
import { counted } from "../../rules/status/wording.js";
import { bullets, inline, value } from "../gate/inline.js";
import { clip, code, details, link, table, text } from "../text.js";
import { claimed, findings, quoted } from "./account.js";

const ROWS = 20;
const CAUSES = 2;
const REFUSALS = 3;
const VIOLATIONS = 10;

/** The agent's part of a unit's card. `standing` is Markdown on where the work stands. */
export function agentSection(standing: readonly string[], attempts: readonly Attempt[]): string {
  const changes = implementing(attempts);
  const told = changes.findLast(counts);
  const refused = attempts.filter(({ violations }) => violations.length > 0).slice(-REFUSALS);
  const blocks = [
    ...standing,
    question(changes.at(-1)),
    attemptTable(attempts),
    ...refused.map((attempt) => refusal(attempt, attempt === told)),
    told ? seenIn(told) : "",
    told?.result
      ? details(
          `What the agent claims of attempt ${told.number} (not evidence)`,
          claimed(told.result),
        )
      : "",
  ].filter(Boolean);
  return blocks.length === 0 ? "" : ["#### Coding agent", ...blocks].join("\n\n");
}

function question(latest: Attempt | undefined): string {
  const asked = latest?.outcome === "question" && latest.result?.question;
  return asked ? `**The agent asks:**\n\n${quoted([text(clip(asked, 2_000))])}` : "";
}

export function attemptTable(attempts: readonly Attempt[]): string {
  if (attempts.length === 0) {
    return "";
  }
  const rows = attempts
    .slice(-ROWS)
    .map((attempt) => [
      nameOf(attempt),
      attempt.agent === null ? "" : value(attempt.agent),
      outcomeOf(attempt),
      attempt.outcome === null || attempt.outcome === "not_started"
        ? ""
        : dollars(attempt.cost_usd),
    ]);
  return [table(["Attempt", "Agent", "Outcome", "Cost"], rows), total(attempts)]
    .filter(Boolean)
    .join("\n\n");
}

function nameOf({ number, operator, run_url }: Attempt): string {
  const name = operator === "Implement" ? String(number) : `${number}, ${operator}`;
  return run_url === null ? name : `${name} (${link("run", run_url)})`;
}

function outcomeOf({ outcome, detail, commit, feedback, skipped }: Attempt): string {
  const cause = feedback.slice(0, CAUSES).map(({ summary }) => inline(clip(summary, 200)));
  const passedOver = outcome === "not_started" ? [] : skipped;
  return [
    `**${outcome === null ? "running" : OUTCOMES[outcome].words}**${commit ? ` ${code(shortSha(commit.sha))}` : ""}.`,
    outcome === "committed" ? "" : inline(clip(detail ?? "", 700)),
    cause.length > 0 ? `It was told: ${cause.join(" ")}` : "",
    feedback.length > CAUSES ? `And ${feedback.length - CAUSES} more.` : "",
    ...passedOver
      .slice(0, 3)
      .map(({ agent, reason }) => `${value(agent)} was skipped: ${inline(clip(reason, 200))}`),
  ]
    .filter(Boolean)
    .join(" ");
}

function total(attempts: readonly Attempt[]): string {
  const { known_usd, unknown } = totalCost(attempts);
  if (attempts.length < 2 || known_usd === null) {
    return "";
  }
  const rest = unknown > 0 ? `, and ${counted(unknown, "attempt")} of unknown cost` : "";
  return `In all: ${dollars(known_usd)}${rest}.`;
}

function refusal({ number, violations }: Attempt, isLatest: boolean): string {
  const title = `Why attempt ${number} was refused`;
  const lines = violations.map(({ code: name, message }) => `${code(name)}: ${inline(message)}`);
  const list = bullets(lines, VIOLATIONS);
  return isLatest ? `**${title}:**\n\n${list}` : details(title, list);
}

function seenIn(attempt: Attempt): string {
  const lines = findings(attempt);
  return lines.length === 0 ? "" : `**Seen in attempt ${attempt.number}:**\n\n${bullets(lines)}`;
}
