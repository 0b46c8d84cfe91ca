import type { Contract, Field } from "../../model/field.js";

export const NEXT_POINTER: Field<"next_pointer"> = {
  key: "next_pointer",
  name: "Next pointer",
  aliases: ["next", "next step", "next action"],
  required: true,
  kind: "line",
  question: "What is the very next action?",
  hint: "the next action, in one line",
};

/** What is typed under `/evidence`. */
export const EVIDENCE_CONTRACT: Contract<
  "objective" | "decision" | "next_pointer" | "trace_links" | "evidence_type"
> = [
  {
    key: "objective",
    name: "Objective",
    required: true,
    kind: "text",
    question: "What does this evidence show to be done?",
    hint: "what was to be done",
  },
  {
    key: "decision",
    name: "Decision or status",
    aliases: ["decision", "status", "decision status"],
    required: true,
    kind: "text",
    question: "What was decided, or where does it stand?",
    hint: "what was decided, or where it stands",
  },
  NEXT_POINTER,
  {
    key: "trace_links",
    name: "Trace links",
    aliases: ["trace link", "trace", "links"],
    required: true,
    kind: "list",
    question: "Where can someone else see it?",
    hint: "a link or a path",
  },
  {
    key: "evidence_type",
    name: "Evidence type",
    aliases: ["type"],
    required: false,
    kind: "choice",
    choices: { operational: [], narrative: [], stakeholder: [] },
    question: "What kind of evidence is it?",
    hint: "operational, narrative or stakeholder",
  },
];

/** What a pull request's description may hold. */
export const PULL_CONTRACT: Contract<"rollback_plan" | "assumptions"> = [
  {
    key: "rollback_plan",
    name: "Rollback plan",
    aliases: ["rollback", "roll back plan", "revert plan"],
    required: false,
    kind: "text",
    question: "How is this change undone if it goes wrong?",
    hint: "how to undo it",
  },
  {
    key: "assumptions",
    name: "Open assumptions",
    aliases: ["assumptions"],
    required: false,
    kind: "list",
    question: "What does this change take for granted?",
    hint: "something not yet checked",
  },
];
