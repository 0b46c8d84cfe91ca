import { endpointSchema } from "../../src/model/config/endpoint.js";
import { gateSchema, secretsSchema } from "../../src/model/config/gate.js";
import { definitionDigest, type ProjectEndpoint } from "../../src/model/config/lookup.js";
import type { BoundChange, ChangedFile, Diff } from "../../src/model/gate/change.js";
import type {
  Approval,
  EvidenceFact,
  GateFacts,
  LinkedPacket,
  LinkedUnit,
  OtherCheck,
  Policy,
  Proposal,
  PullFacts,
  Statement,
} from "../../src/model/gate/facts.js";
import type { Person } from "../../src/model/person.js";
import type { EndpointResult } from "../../src/model/result.js";
import { STATUS_ROWS, type StatusReasonCode } from "../../src/model/status.js";
import type { Criterion, Unit } from "../../src/model/unit.js";
import { plansDigest } from "../../src/rules/gate/change/compare.js";

export const HEAD = "a1b2c3d".padEnd(40, "0");
export const EARLIER = "e5f6a7b".padEnd(40, "0");
export const CONFIG = ".github/proofgate.yml";
const REPO = "https://github.example.com/acme/wiki";

/** A time counted from the moment at which evidence finishes by default. */
export function daysLater(days: number): string {
  return new Date(Date.UTC(2026, 0, 1) + days * 86_400_000).toISOString();
}

export function person(login: string): Person {
  const id = [...login].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1e9, 7);
  return { id, login, is_bot: login.endsWith("[bot]") };
}

/** `written` is an endpoint as it stands in the configuration file. */
export function target(id: string, written: object = {}): ProjectEndpoint {
  const endpoint = endpointSchema.parse({
    endpoint_id: id,
    check_method: `npm run ${id}`,
    ...written,
  });
  return { project_id: "wiki", setup: null, prerequisites: [], endpoint };
}

export const BUILD = target("build");

type PolicyParts = Partial<Omit<Policy, "gate" | "secrets">> & { gate?: object; secrets?: object };

export function policy({ gate = {}, secrets = {}, ...rest }: PolicyParts = {}): Policy {
  return {
    gate: gateSchema.parse(gate),
    secrets: secretsSchema.parse(secrets),
    endpoints: [BUILD],
    code_owners: [],
    ...rest,
  };
}

/** `old => new` is a rename. */
export function diff(paths: string[], rest: Partial<Diff> = {}): Diff {
  const files = paths.map((entry): ChangedFile => {
    const [from = entry, to] = entry.split(" => ");
    return {
      path: to ?? from,
      previous_path: to ? from : null,
      status: to ? "renamed" : "modified",
      additions: 3,
      deletions: 1,
    };
  });
  return {
    merge_base: "b".repeat(40),
    behind_by: 0,
    files,
    secrets: [],
    unlisted: null,
    unread_paths: [],
    ...rest,
  };
}

export function result(
  of: ProjectEndpoint,
  code: StatusReasonCode | null,
  rest: Partial<EndpointResult> = {},
): EndpointResult {
  const { endpoint_id, check_method } = of.endpoint;
  return {
    endpoint_id,
    status: code ? STATUS_ROWS[code].status : "PASS",
    reasons: code
      ? [
          {
            code,
            message:
              code === "check_failed" ? "The check exited with 1." : "Its output is lacking.",
          },
        ]
      : [],
    command: typeof check_method === "string" ? check_method : null,
    exit_code: code === "check_failed" ? 1 : 0,
    duration_ms: 4200,
    finished_at: daysLater(0),
    artifacts: [],
    tests: null,
    findings: null,
    coverage: null,
    ...rest,
  };
}

export function passed(of = BUILD, rest: Partial<EvidenceFact> = {}): EvidenceFact {
  return {
    endpoint_id: of.endpoint.endpoint_id,
    variant: "base",
    definition_digest: definitionDigest(of),
    run_id: "run-1",
    sequence: 1,
    commit: HEAD,
    run_url: `${REPO}/actions/runs/1`,
    artifact_url: `${REPO}/actions/runs/1/artifacts/1`,
    state: "reported",
    cause: null,
    fix: null,
    result: result(of, null),
    log_excerpt: null,
    passed_tests: [],
    ...rest,
  };
}

export function failed(of = BUILD, rest: Partial<EvidenceFact> = {}): EvidenceFact {
  const log_excerpt = "docs/index.md:4: broken link to deploy.html";
  return passed(of, { result: result(of, "check_failed"), log_excerpt, ...rest });
}

export function weak(of = BUILD, rest: Partial<EvidenceFact> = {}): EvidenceFact {
  return passed(of, { result: result(of, "artifact_empty"), ...rest });
}

export function unreported(
  state: "running" | "missing" | "invalid",
  of = BUILD,
  rest: Partial<EvidenceFact> = {},
): EvidenceFact {
  const cause = {
    running: null,
    missing: "The run was cancelled",
    invalid: "The manifest names another commit",
  }[state];
  return passed(of, { state, cause, result: null, artifact_url: null, ...rest });
}

export function otherCheck(
  name: string,
  state: string,
  rest: Partial<OtherCheck> = {},
): OtherCheck {
  const completed_at = state === "pending" ? null : daysLater(0);
  return { name, app: "github-actions", state, url: `${REPO}/runs/9`, completed_at, ...rest };
}

export function bound(rest: Partial<BoundChange> = {}): BoundChange {
  return {
    head: HEAD,
    base_ref: "main",
    plans_digest: plansDigest([]),
    sameness: { kind: "same" },
    ...rest,
  };
}

/** What was said about an earlier head, whose content has changed since. */
export const OUTDATED = bound({
  head: EARLIER,
  sameness: { kind: "differs", cause: "content", path: "src/app.ts" },
});

export function statement(login: string, rest: Partial<Statement> = {}): Statement {
  const url = `${REPO}/pull/7#issuecomment-1`;
  return { person: person(login), at: daysLater(0), url, text: "", bound: bound(), ...rest };
}

export function approval(login = "reviewer", rest: Partial<Approval> = {}): Approval {
  return {
    ...statement(login),
    source: "comment",
    role: "write",
    via_app: false,
    teams: [],
    pushed: false,
    withdrawn: null,
    ...rest,
  };
}

export function proposal(rest: Partial<Proposal> = {}): Proposal {
  return {
    errors: [],
    deleted: false,
    edited: [],
    removed_endpoint_ids: [],
    removed_op_ids: [],
    ...rest,
  };
}

export function criterion(text: string, rest: Partial<Criterion> = {}): Criterion {
  return { text, ticked: false, endpoint_id: null, test: null, ...rest };
}

type UnitParts = Partial<Omit<Unit, "scope">> & { scope?: Partial<Unit["scope"]> };

export function linked(
  { scope, ...unit }: UnitParts = {},
  rest: Partial<LinkedUnit> = {},
): LinkedUnit {
  return {
    unit: {
      number: 3,
      url: `${REPO}/issues/3`,
      title: "Document the deploy",
      type: "sprint",
      open: true,
      objective: "The deploy page builds and is linked from the index.",
      next_pointer: "Write the page.",
      horizon: "2-7-days",
      project_id: "wiki",
      owner_type: "human-owned",
      artifacts_expected: [],
      scope: { must: [], may: [], forbidden: [], ...scope },
      acceptance: [],
      depends_on: [],
      mode: { name: "TOOLSMITH", source: "default" },
      gaps: [],
      ...unit,
    },
    closes: true,
    open_dependencies: [],
    merged: { paths: [], endpoint_ids: [], tests: [] },
    attestations: 0,
    ...rest,
  };
}

export function gap(field: string): Unit["gaps"][number] {
  return { field, question: `What is the ${field}?`, add: null };
}

export function packet(gaps: string[], rest: Partial<LinkedPacket> = {}): LinkedPacket {
  return {
    packet: { number: 5, url: `${REPO}/issues/5`, open: true, fields: {}, gaps: gaps.map(gap) },
    closes: false,
    drafted_by_app: false,
    ...rest,
  };
}

export type FactsParts = Partial<Omit<GateFacts, "pull">> & { pull?: Partial<PullFacts> };

/** By default a pull request that `policy()` accepts: its check passed, and a reviewer approved it. */
export function facts({ pull, ...rest }: FactsParts = {}): GateFacts {
  const plans_digest = plansDigest((rest.units ?? []).map(({ unit }) => unit));
  return {
    now: daysLater(1),
    pull: {
      number: 7,
      url: `${REPO}/pull/7`,
      title: "Add the deploy page",
      author: person("author"),
      draft: false,
      head: HEAD,
      base_ref: "main",
      default_branch: "main",
      from_outsider: false,
      from_agent_run: false,
      conflicting: false,
      rollback_plan: null,
      open_assumptions: [],
      unresolved_threads: 0,
      activity_at: daysLater(0),
      ...pull,
    },
    diff: diff(["src/app.ts"]),
    first_configuration: false,
    proposal: null,
    evidence: [passed()],
    other_checks: [],
    outdated_endpoint_ids: [],
    failing_on_base: [],
    units: [],
    unknown_units: [],
    packets: [],
    approvals: [
      approval("reviewer", { bound: bound({ plans_digest, base_ref: pull?.base_ref ?? "main" }) }),
    ],
    sole_writer: false,
    owner_people: [],
    changes_requested_by: [],
    rejections: [],
    holds: [],
    overrides: [],
    run_permits: [],
    stacked_on: [],
    ...rest,
  };
}
