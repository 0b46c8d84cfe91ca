import { type PinReading, readPins } from "../../github/read/pins.js";
import { editIssue } from "../../github/write/issues.js";
import { setPinned } from "../../github/write/pins.js";
import { FRONTIER_TITLE, framed, retiredIssue } from "../../markdown/frontier/frame.js";
import { DAY_MS, MINUTE_MS } from "../../model/config/duration.js";
import { sha256 } from "../../model/digest.js";
import { type IssueMemory, recallIssue, rememberIssue } from "../../store/frontier/issue.js";
import {
  ensureOwnIssue,
  forgetOwnIssue,
  knownOwnIssue,
  markedBody,
  markSeen,
  type OwnIssue,
} from "../own-issue.js";
import type { Scope } from "../scope.js";

const KEY = "frontier";
/** An issue from before the store was set up is taken over, however old. */
const LONG_AGO = "2020-01-01T00:00:00.000Z";
/** A deletion or a freed pin whose webhook is lost leaves no trace for the sweep to find. */
const LOOK_AGAIN_MS = { pinned: DAY_MS, full: 60 * MINUTE_MS, refused: DAY_MS };
const AS_OPENED = { title: FRONTIER_TITLE, closed: false, pinned: false };

/** Keeps the issue open, pinned and saying `content`. With nothing new it makes no call. */
export async function ensurePinnedIssue(scope: Scope, content: string): Promise<void> {
  const { db, api, repository } = scope;
  const memory = await recallIssue(db, repository.id);
  const known = await knownOwnIssue(scope, KEY);
  const digest = sha256(content);
  if (memory?.digest === digest && !known?.touched && !isDueALook(memory, scope.now())) {
    return;
  }

  const seen = { digest, checked_at: scope.now() };
  const reading = await readPins(api, known?.number ?? null);
  if (!reading.has_issues) {
    await rememberIssue(db, repository.id, seen);
    return;
  }
  // The word that it came back stays until there is other news.
  const earlier = memory?.digest === digest || memory?.digest === null ? memory.restored : null;
  const restored = (memory?.digest && known && whatBefell(reading)) || earlier;
  if (known !== null && reading.issue === null) {
    await rememberIssue(db, repository.id, { digest: null, restored });
    await forgetOwnIssue(scope, KEY);
  }

  const expected = reading.issue?.pinned || reading.has_free_pin ? "pinned" : "full";
  const draft = framed(content, { restored, pin: expected });
  const wanted = { key: KEY, owner: "frontier", title: FRONTIER_TITLE } as const;
  const issue = await ensureOwnIssue(scope, {
    ...wanted,
    labels: [],
    body: draft,
    adoptSince: LONG_AGO,
  });
  const present = issue.created
    ? { ...reading, issue: { ...AS_OPENED, body: markedBody(KEY, draft) } }
    : await readAgainIfAdopted(scope, issue, reading);
  const pin = await pinIfRoom(scope, issue, present);
  const body = markedBody(KEY, framed(content, { restored, pin }));
  if (
    present.issue?.body !== body ||
    present.issue.closed ||
    present.issue.title !== FRONTIER_TITLE
  ) {
    await editIssue(api, issue.number, { title: FRONTIER_TITLE, body, state: "open" });
  }
  await rememberIssue(db, repository.id, { ...seen, pin, restored });
  await markSeen(scope, reading.issue === null ? issue : (known ?? issue));
}

/** A frontier that is no longer kept must not stay up as if it were true. */
export async function retirePinnedIssue(scope: Scope): Promise<void> {
  const { db, api, repository } = scope;
  const memory = await recallIssue(db, repository.id);
  const known = memory?.digest ? await knownOwnIssue(scope, KEY) : null;
  if (known === null) {
    return;
  }
  const { issue } = await readPins(api, known.number);
  if (issue?.pinned) {
    await setPinned(api, known.node_id, false);
  }
  if (issue !== null) {
    const body = markedBody(KEY, retiredIssue());
    await editIssue(api, known.number, { body, state: "closed", state_reason: "not_planned" });
  }
  await rememberIssue(db, repository.id, { digest: null, restored: null });
}

function isDueALook({ checked_at, pin }: IssueMemory, now: string): boolean {
  return (
    checked_at === null ||
    Date.parse(now) - Date.parse(checked_at) >= LOOK_AGAIN_MS[pin ?? "refused"]
  );
}

function whatBefell({ issue }: PinReading): IssueMemory["restored"] {
  if (issue === null) {
    return "deleted";
  }
  return issue.closed ? "closed" : null;
}

async function readAgainIfAdopted(
  scope: Scope,
  issue: OwnIssue,
  reading: PinReading,
): Promise<PinReading> {
  return reading.issue === null ? readPins(scope.api, issue.number) : reading;
}

async function pinIfRoom(
  scope: Scope,
  { node_id }: OwnIssue,
  { issue, has_free_pin }: PinReading,
): Promise<NonNullable<IssueMemory["pin"]>> {
  if (issue?.pinned) {
    return "pinned";
  }
  if (!has_free_pin) {
    return "full";
  }
  return (await setPinned(scope.api, node_id, true)) ? "pinned" : "refused";
}
