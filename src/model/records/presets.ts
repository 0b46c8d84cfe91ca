import { DUE_DAYS, plainField, type RecordField, type RecordKind, SCORECARD } from "./kind.js";

export type Preset = Pick<RecordKind, "title" | "fields" | "lane"> & Partial<RecordKind>;

function field(name: string, question: string, rest: Partial<RecordField> = {}): RecordField {
  return { ...plainField(name), question, ...rest };
}

export const ROLLBACK_PLAN = field("Rollback plan", "How is it undone if it goes wrong?", {
  aliases: ["rollback"],
});

const SUCCESS_CONDITION = field("Success condition", "What will be true once it has worked?");

const DUE_DATE = field("Due date", "By which day is the follow-up due?", {
  type: "date",
  required: false,
});

const JUDGMENT = [
  field(SCORECARD, "Which dimensions were judged, and what did you observe for each?", {
    type: "list",
  }),
  field("Risk summary", "What are the risks, and what is still unknown?"),
];

const DUE = { due: DUE_DATE.name, due_days: DUE_DAYS };

/** Each is off until the configuration names it. */
export const PRESETS: ReadonlyMap<string, Preset> = new Map(
  Object.entries<Preset>({
    decision: {
      title: "Decision",
      lane: "review",
      fields: [
        field("Context", "What situation calls for a decision?"),
        field("Options", "Which options were weighed?", { aliases: ["options considered"] }),
        field("Decision", "Which option was chosen, and why?"),
        ROLLBACK_PLAN,
      ],
    },
    retro: {
      title: "Retrospective",
      lane: "self",
      fields: [
        field("Observation", "What happened?"),
        field("Gap", "How does that differ from what should have happened?"),
        field("Action", "What will be done about it?"),
        field("Owner", "Who will do it?", { type: "line" }),
        SUCCESS_CONDITION,
        DUE_DATE,
      ],
      follow_up: { objective: SUCCESS_CONDITION.name, next_pointer: "Action", ...DUE },
    },
    reflection: {
      title: "Reflection",
      lane: "self",
      fields: [
        field("What was done", "What did you do?"),
        field("Why", "Why did you do it that way?"),
        field("Insight", "What did you learn from it?"),
        field("Next plan", "What will you do next?"),
        DUE_DATE,
      ],
      follow_up: { objective: "Next plan", next_pointer: "Next plan", ...DUE },
    },
    one_on_one: {
      title: "One-on-one",
      lane: "self",
      fields: [
        field("Observation", "What was observed since the last conversation?"),
        field("Blockers", "What stands in the way?", { allow_none: true }),
        field("Gap against the role", "Where does the work differ from what the role asks?", {
          aliases: ["gap", "role gap"],
        }),
        field("Next practice task", "Which one task will be practised next?"),
        SUCCESS_CONDITION,
        field("Support needed", "What support is needed, and from whom?", { allow_none: true }),
        DUE_DATE,
      ],
      follow_up: { objective: null, next_pointer: null, ...DUE },
    },
    hiring: { title: "Hiring", lane: "escalate", fields: JUDGMENT },
    evaluation: { title: "Evaluation", lane: "escalate", fields: JUDGMENT },
    ai_usage: {
      title: "AI usage",
      lane: "review",
      fields: [
        field("Tool", "Which tool or model is used?", { type: "line" }),
        field("Purpose", "What is it used for?"),
        field("Data used", "Which data does it see?", { allow_none: true, aliases: ["data"] }),
        field("Risk", "What could go wrong?", { aliases: ["risks"] }),
      ],
      uses: { free: [], review: [], forbidden: [] },
    },
  }),
);
