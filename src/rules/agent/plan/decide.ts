import { z } from "zod";
import { readCitation } from "../../../model/agent/plan/citation.js";
import { type Draft, draftSchema } from "../../../model/agent/plan/draft.js";
import { quote } from "../../gate/words.js";
import { counted } from "../../status/wording.js";

export const draftFactsSchema = z.object({
  draft: draftSchema,
  /** Each cited file that the default branch has. Null when GitHub can't list its files. */
  files: z.array(z.object({ path: z.string(), lines: z.number() })).nullable(),
  /** Each cited commit that is in the default branch's history. */
  commits: z.array(z.string()),
  /** Sentences on whatever would not read back from an issue as it is written. */
  misreadings: z.array(z.string()),
});
export type DraftFacts = z.infer<typeof draftFactsSchema>;

export interface DraftFault {
  code: "citation_missing" | "citation_false" | "plan_incomplete" | "step_order" | "plan_unusable";
  /** The claim that it is about, counted from 1. */
  claim: number | null;
  message: string;
}

export interface DraftDecision {
  verdict: "ACCEPT" | "REJECT";
  faults: DraftFault[];
  reason_codes: string[];
  missing_fields: [];
  actions: { type: "offer_adoption" }[];
}

/** Whether a drafted plan may be put to a person. That a citation exists does not make its claim true. */
export function decideDraft(facts: DraftFacts): DraftDecision {
  const faults = [
    ...claimFaults(facts),
    ...workFaults(facts.draft),
    ...facts.misreadings.map((message) => fault("plan_unusable", message)),
  ];
  return {
    verdict: faults.length === 0 ? "ACCEPT" : "REJECT",
    faults,
    reason_codes: [...new Set(faults.map(({ code }) => code))],
    missing_fields: [],
    actions: faults.length === 0 ? [{ type: "offer_adoption" }] : [],
  };
}

function fault(code: DraftFault["code"], message: string, claim: number | null = null): DraftFault {
  return { code, claim, message };
}

function claimFaults(facts: DraftFacts): DraftFault[] {
  const { claims } = facts.draft;
  if (claims.length === 0) {
    return [fault("citation_missing", "It rests on no claim about the code, and cites nothing.")];
  }
  return claims.flatMap(({ cites }, index) => {
    const name = `Claim ${index + 1}`;
    if (cites.length === 0) {
      return fault("citation_missing", `${name} cites nothing.`, index + 1);
    }
    return cites.flatMap((written) => {
      const why = whyFalse(written, facts);
      const message = `${name} cites ${quote(written)}, ${why}.`;
      return why === null ? [] : fault("citation_false", message, index + 1);
    });
  });
}

function whyFalse(written: string, { files, commits }: DraftFacts): string | null {
  const citation = readCitation(written);
  if (citation === null) {
    return "which is neither `path:line` nor a commit";
  }
  if (citation.kind === "commit") {
    return commits.includes(citation.id) ? null : "and the default branch has no such commit";
  }
  if (files === null) {
    return "and the repository has too many files to look it up";
  }
  const { path, first, last } = citation;
  const lines = files.find((file) => file.path === path)?.lines;
  if (lines === undefined) {
    return "and the default branch has no such file";
  }
  const exists = first >= 1 && first <= last && last <= lines;
  return exists ? null : `and that file has ${counted(lines, "line")}`;
}

function workFaults(draft: Draft): DraftFault[] {
  const { steps } = draft;
  const parts = [
    { name: "The plan", work: draft },
    ...steps.map((work, index) => ({ name: `Step ${index + 1}`, work })),
  ];
  const gaps = parts.flatMap(({ name, work: { must, may, acceptance } }) => [
    ...([...must, ...may].every((glob) => glob.startsWith("!")) ? [`${name} has no scope.`] : []),
    ...(acceptance.length === 0 ? [`${name} has no acceptance item.`] : []),
  ]);
  const disorder = steps.flatMap(({ after }, index) =>
    after
      .filter((number) => number < 1 || number > index)
      .map((number) => `Step ${index + 1} comes after step ${number}, which is no earlier step.`),
  );
  return [
    ...gaps.map((message) => fault("plan_incomplete", message)),
    ...disorder.map((message) => fault("step_order", message)),
  ];
}
