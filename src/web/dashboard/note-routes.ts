import { z } from "zod";
import { retireNote } from "../../app/notes/retire.js";
import { searchNotes } from "../../app/notes/search.js";
import { trailOf } from "../../app/why/trail.js";
import { checkedText } from "../../model/config/values.js";
import { globProblem } from "../../model/glob.js";
import { NOTE_STATES } from "../../model/notes/note.js";
import { actorOf, mayOperate } from "../../model/viewer.js";
import { hasNotes } from "../../store/notes/notes.js";
import { csrfField } from "../session/csrf.js";
import { refusal } from "../session/pages.js";
import type { Page } from "./layout.js";
import { notesPage } from "./pages/notes.js";
import { whyPage } from "./pages/why.js";
import { pathIn, withQuery } from "./paths.js";
import { filterSchema, formOf, NUMBER, queryOf } from "./show.js";
import type { FeatureRoutes, Visit } from "./visit.js";

const PULLS_SHOWN = 20;

const searchSchema = z.object({
  q: filterSchema,
  path: filterSchema.pipe(checkedText(globProblem).optional()),
  state: z.enum(NOTE_STATES, `must be one of ${NOTE_STATES.join(", ")}`).default("accepted"),
});

export const noteRoutes: FeatureRoutes = {
  pages: { "/notes": listNotes, "/why": trace },
  forms: { [`/notes/:id${NUMBER}/retire`]: retire },
  tabs: [{ name: "notes", label: "Notes", isUsed: (db, id) => hasNotes(db, id, NOTE_STATES) }],
};

async function listNotes({ context, db, repository, name, now }: Visit): Promise<Page> {
  const filter = queryOf(context, searchSchema);
  const { q: text = "", path, state } = filter;
  const notes = await searchNotes(db, repository.id, { text, globs: path ? [path] : [], state });
  const csrf = mayOperate(context.get("viewer"), repository.id) ? csrfField(context) : null;
  return notesPage({ notes, filter, csrf }, name, now);
}

async function trace({ context, db, repository, name }: Visit): Promise<Page> {
  const { target } = queryOf(context, z.object({ target: filterSchema }));
  const trail =
    target === undefined ? null : await trailOf(db, repository.id, { target, limit: PULLS_SHOWN });
  return whyPage(trail, name);
}

async function retire(visit: Visit): Promise<Response | null> {
  const { context, db, repository, name, now, id } = visit;
  const viewer = context.get("viewer");
  if (!mayOperate(viewer, repository.id)) {
    return refusal(context, 403, "It takes write access to this repository to retire a note.");
  }
  const { reason } = await formOf(context, z.object({ reason: z.string() }));
  const order = { id: Number(id), actor: actorOf(viewer), reason };
  const note = await retireNote({ db, repository, now: () => now }, order);
  return note && context.redirect(withQuery(pathIn(name, "notes"), { state: note.state }), 303);
}
