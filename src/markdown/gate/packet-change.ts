import type { Decision } from "../../model/gate/decision.js";
import type { GateFacts } from "../../model/gate/facts.js";
import type { Area, Impact } from "../../rules/gate/impact.js";
import { sortedSet } from "../../rules/gate/order.js";
import { counted } from "../../rules/status/wording.js";
import { clip, code, text } from "../text.js";
import { type Claim, claimAbout, claims } from "./claim.js";
import { value, values } from "./inline.js";

const MAX_QUOTATION = 400;

type ChangeClaims = Record<
  | "objective"
  | "areas"
  | "blastRadius"
  | "owners"
  | "protectedPaths"
  | "migrations"
  | "reversal"
  | "assumptions",
  Claim[]
>;

/** What can be said from the diff and the author's words, with nothing run. */
export function changeClaims(facts: GateFacts, impact: Impact, decision: Decision): ChangeClaims {
  const { pull } = facts;
  const objectives = facts.units
    .map(({ unit }) => unit)
    .sort((a, b) => a.number - b.number)
    .map((unit) => `#${unit.number}: ${quotation(unit.objective ?? unit.title)}`);
  const endpointIds = sortedSet(decision.endpoints.map(({ endpoint_id }) => endpoint_id));
  return {
    objective: claims("static", objectives.length > 0 ? objectives : [quotation(pull.title)]),
    areas: claims("static", impact.areas.map(areaLine)),
    blastRadius: [
      ...claimAbout(impact.project_ids, "static", (ids) => `Projects: ${values(ids)}`),
      ...claimAbout(endpointIds, "static", (ids) => `Endpoints: ${values(ids)}`),
      ...claimAbout(facts.proposal?.removed_op_ids ?? [], "static", (ids) => {
        return `Operators removed or renamed, whose history hangs on their ids: ${values(sortedSet(ids))}`;
      }),
      ...claims(
        "static",
        facts.proposal?.deleted ? ["It deletes the configuration, which turns this gate off"] : [],
      ),
    ],
    owners: claimAbout(impact.owners, "static", values),
    protectedPaths: claims("static", impact.escalated_paths.map(value)),
    migrations: claims("static", impact.migrations.map(value)),
    reversal: [
      ...claims(
        "static",
        impact.reversal ? [`${code(impact.reversal.kind)}: ${impact.reversal.why}`] : [],
      ),
      ...claims(
        "not proven",
        pull.rollback_plan ? [`The author's plan: ${quotation(pull.rollback_plan)}`] : [],
      ),
    ],
    assumptions: claims("not proven", pull.open_assumptions.map(quotation)),
  };
}

function areaLine({ folder, files, additions, deletions }: Area): string {
  const place = folder === null ? "At the root" : value(folder);
  return `${place}: ${counted(files, "file")}, +${additions} −${deletions}`;
}

function quotation(words: string): string {
  return text(clip(words, MAX_QUOTATION));
}
