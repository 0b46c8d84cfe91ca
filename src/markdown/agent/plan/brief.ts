import { DRAFT_LIMITS, type Draft } from "../../../model/agent/plan/draft.js";
import { reportsTests } from "../../../rules/gate/evidence/required.js";
import type { Section } from "../../fit.js";
import { bullets } from "../../gate/inline.js";
import { code, codeBlock, oneLine } from "../../text.js";
import {
  answerSection,
  type BriefFacts,
  fitBrief,
  guidelineSections,
  planSections,
  saidText,
  titled,
} from "../brief.js";

/** Only text by people with write access, or covered by an approval, may go into the brief. */
export interface PlanBriefFacts
  extends Pick<
    BriefFacts,
    "unit" | "description" | "comments" | "forbidden" | "endpoints" | "guidelines"
  > {
  /** Someone with write access approved the unit's objective, scope and acceptance as they stand. */
  approved: boolean;
  /** Why the latest drafts could not be offered. */
  faults: readonly string[];
  /** The last plan that was offered, if someone with write access rejected it. */
  rejected: { draft: Draft; reason: string | null } | null;
}

const EXAMPLE = {
  objective: "What will be true when this is done.",
  next_pointer: "The first concrete action.",
  must: ["src/parser.ts"],
  may: ["test/parser/**"],
  acceptance: ["What must hold."],
  claims: [{ text: "Something that is so in the code today.", cites: ["src/parser.ts:42"] }],
  steps: [],
};

const RULES = [
  "`must` and `may` are the paths or globs that the work has to change, and may change. Keep them narrow.",
  "Give at least one acceptance item. A person ticks each that no check proves.",
  `\`claims\` are the facts that the plan rests on: from 1 to ${DRAFT_LIMITS.claims}, each with up to ${DRAFT_LIMITS.citations} citations. A citation is \`path:line\`, \`path:first-last\` or a commit's id. Each is looked up, and one that is false or missing spoils the whole plan.`,
  `Leave \`steps\` empty if one pull request will do. Otherwise give up to ${DRAFT_LIMITS.steps}, each with \`title\`, \`objective\`, \`next_pointer\`, \`must\`, \`may\`, \`acceptance\` and \`after\`: the numbers, from 1, of the earlier steps that it needs. The fields above still describe the whole.`,
  "Every text is one line of plain words, with backticks for code.",
];

/** The one document that an agent gets for `Plan`. */
export function planBrief(facts: PlanBriefFacts): string {
  const opening = `# Draft a plan for unit #${facts.unit.number}\n\nRead the code in the work tree, and propose a plan. Change nothing: any change is ignored. A person decides whether to adopt the plan.`;
  return fitBrief([
    { priority: 5, markdown: opening },
    ...unitSections(facts),
    titled(3, "Comments by people with write access", facts.comments.map(saidText)),
    titled(3, "Paths that must not change", [bullets(facts.forbidden.map(code))]),
    titled(3, "Checks that can prove an acceptance item", proofs(facts)),
    titled(3, "Why earlier drafts were not used", [bullets(facts.faults.map(oneLine))]),
    titled(2, "An earlier plan that a person rejected", rejection(facts)),
    ...guidelineSections(facts.guidelines),
    answerSection(EXAMPLE, RULES),
  ]);
}

/** An item that names a test could never be met where no check reports tests. */
function proofs({ endpoints }: PlanBriefFacts): string[] {
  const named = endpoints.map(
    ({ endpoint }) => `End it with ${code(`(endpoint: ${endpoint.endpoint_id})`)}.`,
  );
  const hasTests = endpoints.some(({ endpoint }) => reportsTests(endpoint));
  const byTest = "End it with ``(test: `NAME`)``, with the whole name of a test that must pass.";
  return [bullets([...named, ...(hasTests ? [byTest] : [])])];
}

function rejection({ rejected }: PlanBriefFacts): string[] {
  return rejected === null
    ? []
    : [oneLine(rejected.reason ?? ""), codeBlock(JSON.stringify(rejected.draft), "json")];
}

function unitSections({ unit, description, approved }: PlanBriefFacts): Section[] {
  if (description !== null) {
    const written = codeBlock(`${description.title}\n\n${description.body}`, "markdown");
    return [titled(4, "The unit as it was written", [written])];
  }
  const withheld =
    "Its description is withheld, since an app or someone without write access had a hand in it. Go by the comments.";
  return approved ? planSections({ unit, forbidden: [] }) : [titled(4, "The unit", [withheld])];
}
