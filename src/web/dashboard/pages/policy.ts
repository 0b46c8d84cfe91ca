import { html } from "hono/html";
import { dump } from "js-yaml";
import { PULLS_TRIED } from "../../../app/ledger/recent.js";
import type { PolicyView, TrialView } from "../../../app/views/policy.js";
import type { ConfigError } from "../../../model/config/error.js";
import { type GatePolicy, LANES } from "../../../model/config/gate.js";
import type { Config } from "../../../model/config/schema.js";
import { describeDifference, type Simulation } from "../../../rules/ledger/simulate.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { bullets, card, empty, facts, folded, notice } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { table } from "../parts/table.js";
import { type Content, code, codes, inline, link } from "../parts/text.js";
import { pathIn } from "../paths.js";

interface Draft {
  source: string;
  trial: TrialView;
}

export function policyPage(
  view: PolicyView,
  draft: Draft | null,
  repository: string,
  csrf: Html,
): Page {
  const { config, errors, branch } = view;
  const inForce = config && asFile(config);
  const advice =
    "There is no valid configuration. Run `proofgate init` in a checkout, and merge what it writes.";
  const invalid = html`<h2>The file on the default branch is invalid</h2>
    ${config && html`<p>The last valid one stays in force.</p>`}${errorList(errors)}`;
  return {
    title: "Policy",
    tab: "policy",
    lead: html`What a change must meet${branch && [" to merge into ", code(branch)]}.`,
    content: html`${draft && trialResult(draft.trial, repository)}
      ${errors.length > 0 && notice("bad", invalid)}
      ${card(
        "In force",
        config === null
          ? empty(advice)
          : [
              gateSummary(config.gate),
              folded("The whole configuration, with its defaults", html`<pre>${inForce}</pre>`),
            ],
      )}
      ${card(
        "Try a draft",
        html`<form method="post" action="${pathIn(repository, "policy")}">
          ${csrf}
          <label for="draft">Edit this, or paste a file. It is tried on the last decision of up to ${PULLS_TRIED} recent pull requests, and nothing is saved.</label>
          <textarea id="draft" name="draft" rows="18" spellcheck="false">${`\n${draft?.source ?? inForce ?? "version: 1\n"}`}</textarea>
          <button class="primary">Try it on past decisions</button>
        </form>`,
      )}`,
  };
}

/** The gate comes first, since it is what a draft most often changes. */
function asFile({ version, gate, ...rest }: Config): string {
  return dump(withoutBlanks({ version, gate, ...rest }), { noRefs: true });
}

/** A null in a user's own JSON Schema has a meaning, so it stays. */
function withoutBlanks(value: unknown): unknown {
  if (typeof value !== "object" || value === null) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map(withoutBlanks);
  }
  const set = Object.entries(value).filter(([, each]) => each !== null && each !== undefined);
  return Object.fromEntries(
    set.map(([key, each]) => [key, key === "json_schema" ? each : withoutBlanks(each)]),
  );
}

function gateSummary(gate: GatePolicy): Html {
  const yesOrNo = (value: boolean): string => (value ? "yes" : "no");
  const lanes = LANES.map((lane) => {
    const { approvals, code_owners, rollback_plan } = gate.lanes[lane];
    return [
      [code(lane), lane === gate.lane && " (the default)"],
      approvals,
      yesOrNo(code_owners),
      yesOrNo(rollback_plan),
    ];
  });
  const rules = gate.rules.map(({ paths, lane, approvers }) => [
    codes(paths),
    code(lane ?? gate.lane),
    approvers.join(", ") || "anyone with write access",
  ]);
  const self = gate.allow_self_approval;
  return html`${table("Lanes", ["Lane", "Approvals", "Code owners", "Rollback plan"], lanes)}
    ${rules.length > 0 && table("Rules", ["Paths", "Lane", "Approvers"], rules)}
    ${facts({
      "Self-approval": self === "auto" ? "only while one person has write access" : yesOrNo(self),
      Forbidden: codes(gate.forbidden),
      "No evidence for": codes(gate.no_evidence_paths),
      "Auto-merge": gate.auto_merge || "no",
      Shadow: gate.shadow && "yes: the check holds nothing back",
    })}`;
}

function errorList(errors: readonly ConfigError[]): Content {
  return bullets(errors.map(({ line, message }) => [`Line ${line}: `, inline(message)]));
}

function trialResult({ errors, advice, simulation }: TrialView, repository: string): Content {
  if (simulation === null) {
    return notice("bad", html`<h2>The draft is invalid</h2>${errorList(errors)}`);
  }
  const { changed, undetermined } = simulation;
  const cells = [...changed, ...undetermined].map((difference) => [
    link(
      `#${difference.pull} ${difference.title}`,
      pathIn(repository, "decisions", difference.sequence),
    ),
    pill(difference.before.verdict),
    pill(difference.after.verdict ?? "unknown"),
    inline(describeDifference(difference)),
  ]);
  return [
    notice(
      cells.length > 0 ? "warn" : "good",
      html`<h2>${trialWords(simulation)}</h2>${errorList(advice)}`,
    ),
    cells.length > 0 &&
      card(
        "Under the draft",
        table("Differences", ["Pull request", "Was", "Would be", "Why"], cells),
      ),
  ];
}

function trialWords({ decisions, changed, undetermined }: Simulation): string {
  if (decisions === 0) {
    return "The draft is valid. There is no past decision to try it on yet";
  }
  const unsure = undetermined.length > 0 ? `, and might change ${undetermined.length} more` : "";
  return `The draft would change ${changed.length || "none"} of ${counted(decisions, "past decision")}${unsure}`;
}
