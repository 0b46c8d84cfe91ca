import { z } from "zod";
import { anyDocument, readServer, type Tool, tool, unitInput } from "./tool.js";

/** Those that read what the server knows. */
export const KNOWLEDGE_TOOLS: Tool[] = [
  tool({
    name: "unit_brief",
    title: "A unit's brief",
    description:
      "All that is needed to work on a unit: objective, scope, acceptance, stop rules, endpoints, guidelines, accepted notes and what was tried. Read it before you start. Needs a server.",
    effect: "reads",
    input: { unit: unitInput },
    call: ({ unit }, desk) => readServer(desk, `/units/${unit}/brief`, anyDocument),
  }),
  tool({
    name: "search_notes",
    title: "Search accepted notes",
    description:
      "Decisions, risks and regression guards from changes that a person approved and that merged, best match first. Search before you change unfamiliar code. Needs a server.",
    effect: "reads",
    input: {
      query: z.string().optional().describe("Words to look for"),
      path: z.string().optional().describe("A path or glob. Notes about it match too"),
      limit: z.int().min(1).max(50).default(10),
    },
    call: ({ query, ...rest }, desk) =>
      readServer(desk, "/notes", anyDocument, { q: query, ...rest }),
  }),
  tool({
    name: "why",
    title: "Why something is as it is",
    description:
      "The trail behind a file, an issue, a pull request or an endpoint: units, approvals, runs, manifests, debug packets and notes. Needs a server.",
    effect: "reads",
    input: {
      target: z
        .string()
        .min(1)
        .describe("A path from the repository's root, #NUMBER, or an endpoint's id"),
    },
    call: (query, desk) => readServer(desk, "/why", anyDocument, query),
  }),
  tool({
    name: "proposals",
    title: "What the evidence suggests",
    description:
      "A dry run of the analysis: the work that would be proposed now with its evidence, and what is held back and why. It files nothing. Needs a server.",
    effect: "reads",
    input: {},
    call: (_, desk) => readServer(desk, "/analysis", anyDocument),
  }),
  tool({
    name: "outcomes",
    title: "What merged work moved",
    description:
      "How each unit's objectives moved between before and after its merge, with the score. It shows movement, not cause. Needs a server.",
    effect: "reads",
    input: {
      project_id: z.string().optional().describe("Only this project's"),
      unit: unitInput.optional(),
    },
    call: (query, desk) => readServer(desk, "/outcomes", anyDocument, query),
  }),
  tool({
    name: "records",
    title: "Records and their verdicts",
    description:
      "The team's records, such as decisions and retros, each with its verdict and the questions that it leaves open. Records about people come without their text. Needs a server.",
    effect: "reads",
    input: {
      number: z
        .int()
        .min(1)
        .optional()
        .describe("One record's issue number; without it, a page of them"),
      kind: z.string().optional().describe("Only this kind, such as decision"),
      cursor: z.int().optional().describe("The last page's `next_cursor`"),
    },
    call: ({ number, ...query }, desk) =>
      number === undefined
        ? readServer(desk, "/records", anyDocument, query)
        : readServer(desk, `/records/${number}`, anyDocument),
  }),
];
