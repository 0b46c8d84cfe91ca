import { html } from "hono/html";
import { REASON_CHARACTERS } from "../../../app/notes/retire.js";
import { NOTE_KINDS, NOTE_STATES, type Note, originOf } from "../../../model/notes/note.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, folded, rows, unlisted } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { type Content, code, dotted, inline, link, relativeTime } from "../parts/text.js";
import { pathIn, withQuery } from "../paths.js";

const NOTES_SHOWN = 100;
const PATHS_NAMED = 5;

interface NoteList {
  notes: Note[];
  filter: { q?: string; path?: string; state: Note["state"] };
  /** The field that a form needs. Null for a viewer who may not retire a note. */
  csrf: Html | null;
}

export function notesPage(
  { notes, filter, csrf }: NoteList,
  repository: string,
  now: string,
): Page {
  const items = notes.slice(0, NOTES_SHOWN).map((note) => {
    const isLive = note.state === "accepted" || note.state === "joined";
    return [noteItem(note, repository, now), isLive && csrf && retireForm(note, repository, csrf)];
  });
  const list = items.length === 0 ? empty(`No ${filter.state} note matches.`) : rows(items);
  const order = (filter.q ?? filter.path) ? "Best match first" : "Newest first";
  return {
    title: "Notes",
    tab: "notes",
    lead: "What came with changes that a person approved. Only accepted notes reach a brief.",
    content: card(
      order,
      searchForm(repository, filter),
      list,
      unlisted(notes.length - items.length),
    ),
  };
}

function searchForm(repository: string, { q, path, state }: NoteList["filter"]): Html {
  const options = NOTE_STATES.map(
    (each) => html`<option ${each === state && "selected"}>${each}</option>`,
  );
  return html`<form class="fields" action="${pathIn(repository, "notes")}" role="search">
    <label>Words <input name="q" value="${q}" /></label>
    <label>Path <input name="path" value="${path}" placeholder="src/**" /></label>
    <label>State <select name="state">${options}</select></label>
    <button>Search</button>
  </form>`;
}

function noteItem(note: Note, repository: string, now: string): Html {
  const { id, kind, text, paths, missing_paths, approved_by, joined_to, reason } = note;
  const why = (target: string): string => withQuery(pathIn(repository, "why"), { target });
  const about = dotted(
    link(`From ${originOf(note)}`, why(`#${note.pull}`)),
    approved_by.length > 0 && `approved by ${approved_by.join(", ")}`,
    joined_to !== null && `joined to note ${joined_to}`,
    relativeTime(note.changed_at, now),
  );
  const files = paths.slice(0, PATHS_NAMED).map((path): Content => {
    return [link(code(path), why(`./${path}`)), missing_paths.includes(path) ? " (gone) " : " "];
  });
  const more = paths.length - files.length;
  return html`<div class="line"><h3>${NOTE_KINDS[kind]}, note ${id}</h3>${note.paths_gone && pill("paths gone", "warn")}</div>
    <p>${inline(text)}</p>
    ${reason && html`<p class="muted">${reason}</p>`}
    <p><small>${files}${more > 0 && `and ${more} more`}</small></p>
    <p><small>${about}</small></p>`;
}

function retireForm({ id }: Note, repository: string, csrf: Html): Html {
  const form = html`<form class="fields" method="post" action="${pathIn(repository, "notes", id, "retire")}">
    ${csrf}<label>Reason <input name="reason" maxlength="${REASON_CHARACTERS}" /></label>
    <button>Retire note ${id}</button>
  </form>`;
  return folded("Retire", form);
}
