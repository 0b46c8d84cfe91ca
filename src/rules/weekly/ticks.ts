import type { Person } from "../../model/person.js";
import type { Box, Edit, Sheet } from "../../model/weekly.js";

export interface TickFacts {
  boxes: readonly Box[];
  /** The digest of each body that the App has written to this issue. */
  written: readonly string[];
  /** Edits by others as GitHub's history has them, and as webhooks told of them. Oldest first. */
  history: readonly Edit<Sheet>[];
  delivered: readonly Edit<Sheet>[];
  present: Sheet;
}

export interface Tick {
  box_id: string;
  showing: number;
  /** Null when it can't be told who made the edit. */
  person: Person | null;
  /** The ticker had the App's own text before them, and left the box's line as it was. */
  intact: boolean;
}

/**
 * The ticks that have had no answer yet, oldest first. They are read from edits and not from the
 * present body: so each has its own author, and a rewrite that came on top of one can't hide it.
 */
export function unansweredTicks(facts: TickFacts): Tick[] {
  const boxes = new Map(facts.boxes.map((box) => [box.id, box]));
  const made = standingTicks(mergeEdits(facts), facts.written);
  const unexplained = facts.present.lines
    .filter(({ ticked }) => ticked)
    .map(({ id, showing }) => ({ box_id: id, showing, person: null, intact: false }))
    .filter((seen) => !made.some((tick) => isSameShowing(tick, seen)));
  return [...made, ...unexplained].filter((tick) => awaitsAnswer(boxes.get(tick.box_id), tick));
}

/** Where both tell of an edit, the history is believed: a webhook's body can be a later one. */
function mergeEdits({ history, delivered }: TickFacts): Edit<Sheet>[] {
  const keyOf = ({ editor, before }: Edit<Sheet>): string => JSON.stringify([editor?.id, before]);
  const known = new Set(history.map(keyOf));
  const edits = [...history, ...delivered.filter((edit) => !known.has(keyOf(edit)))];
  return edits.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

function standingTicks(edits: readonly Edit<Sheet>[], written: readonly string[]): Tick[] {
  let ticks: Tick[] = [];
  for (const edit of edits) {
    const fresh = ticksIn(edit, written);
    // An edit that ticks one box and clears another came from an outdated page, and takes nothing back.
    const replaced = (tick: Tick): boolean =>
      fresh.length > 0 ? fresh.some((other) => isSameShowing(tick, other)) : clears(edit, tick);
    const others = ticks.filter((tick) => tick.person?.id !== edit.editor?.id || !replaced(tick));
    ticks = [...others, ...fresh];
  }
  return ticks;
}

function ticksIn({ editor, before, after }: Edit<Sheet>, written: readonly string[]): Tick[] {
  const ticks = new Map<string, Tick>();
  for (const { id, showing, text } of after.lines.filter(({ ticked }) => ticked)) {
    const tick = { box_id: id, showing };
    const earlier = linesOf(before, tick);
    if (earlier.length > 0 && earlier.every(({ ticked }) => !ticked)) {
      const isUnchanged = linesOf(after, tick).length === 1 && earlier[0]?.text === text;
      const intact = isUnchanged && written.includes(before.digest);
      ticks.set(`${id}.${showing}`, { ...tick, person: editor, intact });
    }
  }
  return [...ticks.values()];
}

function clears({ before, after }: Edit<Sheet>, tick: Tick): boolean {
  const wasTicked = linesOf(before, tick).some(({ ticked }) => ticked);
  return wasTicked && linesOf(after, tick).some(({ ticked }) => !ticked);
}

function awaitsAnswer(box: Box | undefined, { showing, person }: Tick): boolean {
  if (box === undefined || box.state === "accepted" || box.state === "done") {
    return false;
  }
  const answers = box.refusals.filter((refusal) => refusal.showing === showing);
  if (person === null) {
    return answers.length === 0 && showing === box.refusals.length;
  }
  return answers.every((refusal) => refusal.person?.id !== person.id);
}

type Showing = Pick<Tick, "box_id" | "showing">;

function linesOf({ lines }: Sheet, { box_id, showing }: Showing): Sheet["lines"] {
  return lines.filter((line) => line.id === box_id && line.showing === showing);
}

function isSameShowing(a: Showing, b: Showing): boolean {
  return a.box_id === b.box_id && a.showing === b.showing;
}
