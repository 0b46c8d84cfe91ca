import { z } from "zod";
import { REASON_CHARACTERS, retireNote } from "../../app/notes/retire.js";
import { searchNotes } from "../../app/notes/search.js";
import { trailOf } from "../../app/why/trail.js";
import { checkedText } from "../../model/config/values.js";
import { globProblem } from "../../model/glob.js";
import { NOTE_STATES, noteListSchema, noteSchema } from "../../model/notes/note.js";
import { actorOf } from "../../model/viewer.js";
import { trailSchema } from "../../model/why/trail.js";
import { ApiError } from "./error.js";
import { serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute } from "./route.js";

export const noteRoutes: ApiRoute[] = [
  repositoryRoute({
    id: "searchNotes",
    summary: "Accepted notes, best match first, or all of them, newest first",
    method: "get",
    path: "/notes",
    input: {
      q: z.string().default("").describe("Words, of which a note must have one"),
      path: checkedText(globProblem)
        .optional()
        .describe("A path or glob. Notes about it match too"),
      state: z.enum(NOTE_STATES).default("accepted"),
      limit: serialInput.optional().describe("The most notes to give; by default all"),
    },
    reply: noteListSchema,
    async handle({ db, repository, input: { q, path, state, limit } }) {
      const globs = path === undefined ? [] : [path];
      const notes = await searchNotes(db, repository.id, { text: q, globs, state });
      return { notes: notes.slice(0, limit) };
    },
  }),
  repositoryRoute({
    id: "retireNote",
    summary: "Retire a note and those that joined it, so that no brief has it again",
    method: "post",
    path: "/notes/{number}/retire",
    input: { number: serialInput, reason: z.string().max(REASON_CHARACTERS).optional() },
    reply: noteSchema,
    async handle({ db, repository, now, viewer, input: { number, reason } }) {
      const recorder = { db, repository, now: () => now };
      const note = await retireNote(recorder, { id: number, actor: actorOf(viewer), reason });
      if (note === null) {
        throw new ApiError(404, `This repository has no note ${number}.`);
      }
      return note;
    },
  }),
  repositoryRoute({
    id: "why",
    summary:
      "The pull requests, approvals, runs, manifests and notes behind a path, a number or an endpoint",
    method: "get",
    path: "/why",
    input: {
      target: z
        .string()
        .min(1)
        .describe("A path from the repository's root, `#N`, or an endpoint's id"),
      limit: serialInput.max(100).default(10).describe("The most pull requests to give"),
    },
    reply: trailSchema,
    handle: ({ db, repository, input }) => trailOf(db, repository.id, input),
  }),
];
