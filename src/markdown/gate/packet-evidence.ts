import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind } from "../../model/config/lookup.js";
import type { Decision, EndpointRow } from "../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { compileGlobs } from "../../model/glob.js";
import { isListedWhole } from "../../rules/gate/change/paths.js";
import { gatesMerges } from "../../rules/gate/evidence/required.js";
import { sortedSet } from "../../rules/gate/order.js";
import { counted } from "../../rules/status/wording.js";
import { type Claim, claimAbout, claims, type Rung } from "./claim.js";
import { counts, endpointName } from "./endpoints.js";
import { value, values } from "./inline.js";

type EvidenceClaims = Record<"results" | "commands" | "pending" | "notProven", Claim[]>;

/** What was run, and what was skipped, reused or only reported. */
export function evidenceClaims(
  facts: GateFacts,
  policy: Policy,
  decision: Decision,
): EvidenceClaims {
  const inForce = endpointsById(policy.endpoints);
  const proposed = endpointsById([...policy.endpoints, ...(facts.proposal?.edited ?? [])]);
  const endpointOf = (row: EndpointRow): Endpoint | undefined =>
    (row.variant === "base" ? inForce : proposed).get(row.endpoint_id);

  const results: Claim[] = [];
  const commands: Claim[] = [];
  for (const row of decision.endpoints) {
    const { result } = row;
    const rung = rungOf(endpointOf(row));
    if (result && (result.tests || result.findings || result.coverage !== null)) {
      results.push({ markdown: `${endpointName(row)}: ${counts(result)}`, rung });
    }
    if (result?.command) {
      const exit = result.exit_code === null ? "" : `, exit code ${result.exit_code}`;
      commands.push({ markdown: `${endpointName(row)}: ${value(result.command)}${exit}`, rung });
    }
  }
  const earlier = sortedSet(
    facts.units.flatMap(({ merged }) => [...merged.endpoint_ids, ...merged.tests]),
  );
  const pending = facts.other_checks.filter(({ state }) => state === "pending");
  return {
    results: [
      ...results,
      ...secretClaims(facts, policy),
      ...claimAbout(
        earlier,
        "merged",
        (names) => `Passed in earlier pull requests of the unit: ${values(names)}`,
      ),
    ],
    commands,
    pending: claims("not proven", sortedSet(pending.map(({ name }) => name)).map(value)),
    notProven: notProven(facts, [...inForce.values()], decision.endpoints, endpointOf),
  };
}

function endpointsById(targets: Policy["endpoints"]): Map<string, Endpoint> {
  return new Map(targets.map(({ endpoint }) => [endpoint.endpoint_id, endpoint]));
}

function rungOf(endpoint: Endpoint | undefined): Rung {
  if (endpoint === undefined || ["manual", "github_check"].includes(checkKind(endpoint))) {
    return "not proven";
  }
  return checkKind(endpoint) === "http" || endpoint.type === "service_health"
    ? "runtime"
    : "command run";
}

function secretClaims({ diff }: GateFacts, policy: Policy): Claim[] {
  if (!isListedWhole(diff) || diff.unread_paths.length > 0) {
    return claims("not proven", ["Not every added line could be searched for credentials"]);
  }
  // The App does not search an exempt file, so nothing is claimed of one.
  const isExempt = compileGlobs(policy.secrets.allow);
  const hasExempt = diff.files.some(({ path, status }) => status !== "removed" && isExempt(path));
  const lines = hasExempt ? "added lines outside `secrets.allow`" : "added lines";
  const found = diff.secrets.filter(({ path }) => !isExempt(path)).length;
  return claims("static", [
    found === 0
      ? `No known kind of credential is in the ${lines}`
      : `The ${lines} hold ${counted(found, "credential")}`,
  ]);
}

function notProven(
  facts: GateFacts,
  inForce: readonly Endpoint[],
  rows: readonly EndpointRow[],
  endpointOf: (row: EndpointRow) => Endpoint | undefined,
): Claim[] {
  const required = new Set(rows.map(({ endpoint_id }) => endpoint_id));
  const left = inForce.filter(({ endpoint_id }) => !required.has(endpoint_id));
  const ticked = facts.units.flatMap(({ unit }) =>
    unit.acceptance.filter(
      (item) => item.ticked && item.endpoint_id === null && item.test === null,
    ),
  );
  const ids = (items: readonly { endpoint_id: string }[]): string[] =>
    items.map((item) => item.endpoint_id);
  const lists = {
    "Not run, as this change is outside their paths": ids(left.filter(gatesMerges)),
    "Never run on a pull request": ids(left.filter((endpoint) => !gatesMerges(endpoint))),
    "No result on this commit": ids(
      rows.filter(({ state }) => !["passed", "weak", "failed"].includes(state)),
    ),
    "Reused from another commit, not run again": ids(
      rows.filter(({ reused_from }) => reused_from !== null),
    ),
    "Did not pass, and does not hold the merge": ids(
      rows.filter(({ excused }) => excused !== null),
    ),
    "Only reported, by another App or a person": ids(
      rows.filter((row) => row.state === "passed" && rungOf(endpointOf(row)) === "not proven"),
    ),
    "Some tests were skipped in": ids(
      rows.filter(({ result }) => (result?.tests?.skipped ?? 0) > 0),
    ),
    "Ticked by a person, not checked": ticked.map(({ text }) => text),
  };
  return Object.entries(lists).flatMap(([label, names]) =>
    claimAbout(sortedSet(names), "not proven", (all) => `${label}: ${values(all)}`),
  );
}
