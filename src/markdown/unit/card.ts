import { WORST_FIRST } from "../../model/status.js";
import { UNIT_TYPE_MEANINGS, type Unit } from "../../model/unit.js";
import { shortSha } from "../../rules/gate/words.js";
import type { LinkedPull, UnitDecision, UnitFacts } from "../../rules/unit/facts.js";
import { MODE_GUIDES } from "../../rules/unit/modes.js";
import { fitSections } from "../fit.js";
import { gapQuestions } from "../gaps.js";
import { STATUS_MARKS } from "../status.js";
import { clip, code, link, someOf, table, text } from "../text.js";
import { headline } from "./headline.js";

const VERDICTS = { ACCEPT: "ready to merge", DEGRADE: "waiting", REJECT: "refused" } as const;
const MODE_SOURCES = {
  label: "set by its label, so it is enforced",
  title: "guessed from the title, so it only advises",
  project: "the project's default, so it only advises",
  default: "the default, so it only advises",
} as const;
const SIGNALS = {
  outlived_horizon: "it has outlived its horizon",
  needs_cadence: "it keeps coming back",
  needs_operators: "one operator ran for it on three different days",
  has_dependants: "other issues hang on it",
} as const;
/** Room for what the caller adds, such as a marker. */
const CARD_BYTES = 60_000;

/** What other features add to a card. Each is Markdown. */
export interface CardExtras {
  /** The next move, where an agent's work decides it. */
  move?: string | null;
  sections?: readonly (string | null)[];
}

/** The one comment on a unit. It holds nothing that the mere passing of time would change. */
export function unitCard(
  facts: UnitFacts,
  decision: UnitDecision,
  extras: CardExtras = {},
): string {
  const { unit } = facts;
  const sections = [
    { priority: 3, markdown: headline(decision, extras.move ?? null) },
    { priority: 2, markdown: unit.open ? gapQuestions(unit.gaps, "the description") : "" },
    { priority: 2, markdown: summary(facts, decision, Boolean(extras.move)) },
    ...(extras.sections ?? []).map((markdown) => ({ priority: 2, markdown: markdown ?? "" })),
    { priority: 1, markdown: pullRequests(facts.pulls) },
    { priority: 1, markdown: evidence(facts) },
    { priority: 1, markdown: frontier(facts) },
    { priority: 2, markdown: promotion(decision) },
    { priority: 2, markdown: unit.open ? modeAdvice(unit) : "" },
    { priority: 3, markdown: footer(facts, Boolean(extras.move)) },
  ];
  return fitSections(sections, { maxBytes: CARD_BYTES });
}

function summary(
  { unit, plan_approval }: UnitFacts,
  decision: UnitDecision,
  hasOtherMove: boolean,
): string {
  const pointerShown =
    !unit.open || (decision.next_move.kind === "follow_pointer" && !hasOtherMove);
  const project = unit.project_id === null ? "" : `, in project ${code(unit.project_id)}`;
  const kind = `${unit.type} (${UNIT_TYPE_MEANINGS[unit.type]}), horizon ${unit.horizon}`;
  const rows = [
    ["Objective", text(clip(unit.objective ?? "", 500))],
    ["Next pointer", pointerShown ? "" : text(clip(unit.next_pointer ?? "", 300))],
    ["Unit", kind + project],
    ["Mode", `${unit.mode.name} (${MODE_SOURCES[unit.mode.source]})`],
    ["Must change", globList(unit.scope.must)],
    ["May change", globList(unit.scope.may)],
    ["Forbidden", globList(unit.scope.forbidden)],
    ["Acceptance", acceptance(unit)],
    ["Plan", planApproval(plan_approval)],
  ];
  return rows
    .filter(([, value]) => value !== "")
    .map(([name, value]) => `- **${name}:** ${value}`)
    .join("\n");
}

function globList(globs: readonly string[]): string {
  return someOf(globs, 10, (glob) => code(clip(glob, 100)));
}

function acceptance({ acceptance: criteria }: Unit): string {
  const byHand = criteria.filter(({ endpoint_id, test }) => endpoint_id === null && test === null);
  const checked = criteria.length - byHand.length;
  const ticked = byHand.filter((criterion) => criterion.ticked).length;
  return [
    byHand.length > 0 ? `${ticked} of ${byHand.length} ticked` : "",
    checked > 0 ? `${checked} judged by a check on the closing pull request` : "",
  ]
    .filter(Boolean)
    .join("; ");
}

function planApproval(approval: UnitFacts["plan_approval"]): string {
  if (approval === null) {
    return "";
  }
  return approval.stands
    ? `approved by ${code(approval.login)}`
    : `edited since ${code(approval.login)} approved it, so it needs a new \`/approve\``;
}

function pullRequests(pulls: readonly LinkedPull[]): string {
  const rows = pulls
    .toSorted((a, b) => a.number - b.number)
    .map((pull) => [
      `[#${pull.number}](${pull.url}) ${text(clip(pull.title, 120))}`,
      pull.state === "open" && pull.verdict !== null
        ? `open, ${VERDICTS[pull.verdict]}`
        : pull.state,
      pull.closes ? "yes" : "no",
    ]);
  return titledTable("Pull requests", ["Pull request", "State", "Closes this"], rows);
}

function evidence({ pulls, attestations }: UnitFacts): string {
  const rows = pulls
    .filter(({ state }) => state !== "closed")
    .sort((a, b) => a.number - b.number)
    .flatMap((pull) =>
      worstFirst(pull.evidence).map((row) => [
        code(row.endpoint_id),
        status(row),
        `${code(shortSha(row.commit))} in #${pull.number}`,
      ]),
    );
  const links = attestations.links.map((url, index) => link(`comment ${index + 1}`, url));
  const where = links.length > 0 ? links.join(", ") : String(attestations.count);
  const attested = attestations.count > 0 ? `**Attested with \`/evidence\`:** ${where}` : "";
  const checks = titledTable("Evidence", ["Check", "Result", "Commit"], rows);
  return [checks, attested].filter(Boolean).join("\n\n");
}

function frontier({ frontier: project }: UnitFacts): string {
  if (project === null) {
    return "";
  }
  const explained = project.endpoints.some(({ reason }) => reason !== null);
  const rows = worstFirst(project.endpoints).map((row) => {
    const why = explained ? [text(clip(row.reason ?? "", 200))] : [];
    return [code(row.endpoint_id), status(row), ...why];
  });
  const title = `Frontier: the project is ${project.status} on the default branch`;
  return titledTable(title, ["Check", "Result", ...(explained ? ["Why"] : [])], rows);
}

function promotion({ promotion: { suggested, signals } }: UnitDecision): string {
  const why = signals.map((signal) => SIGNALS[signal]).join(", and ");
  return suggested
    ? `**Consider promoting this to a project:** ${why}. \`/promote\` opens the pull request.`
    : "";
}

function modeAdvice({ mode }: Unit): string {
  const guide = MODE_GUIDES.find(({ name }) => name === mode.name);
  if (guide === undefined) {
    return "";
  }
  return [
    `#### Working in ${guide.name} mode`,
    `- **What counts as evidence:** ${guide.evidence}.\n- **Stop rule:** ${guide.stop_rule}`,
  ].join("\n\n");
}

function footer({ unit, pulls }: UnitFacts, hasOtherMove: boolean): string {
  const tips = [
    "Proofgate tracks this issue as a unit of work, and keeps this card up to date.",
    unit.open && pulls.length === 0 && !hasOtherMove
      ? `Link a pull request with \`Closes #${unit.number}\`.`
      : "",
    unit.open ? "Comment `/next TEXT` to set the next action." : "",
  ];
  return `<sub>${tips.filter(Boolean).join(" ")}</sub>`;
}

type Result = Pick<LinkedPull["evidence"][number], "endpoint_id" | "status" | "run_url">;

function status(row: Result): string {
  return STATUS_MARKS[row.status] + (row.run_url === null ? "" : ` (${link("run", row.run_url)})`);
}

function worstFirst<Row extends Result>(rows: readonly Row[]): Row[] {
  const byId = rows.toSorted((a, b) => (a.endpoint_id < b.endpoint_id ? -1 : 1));
  return WORST_FIRST.flatMap((wanted) => byId.filter((row) => row.status === wanted));
}

function titledTable(title: string, headers: string[], rows: string[][]): string {
  return rows.length === 0 ? "" : `#### ${title}\n\n${table(headers, rows)}`;
}
