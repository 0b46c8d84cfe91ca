import { posix } from "node:path";
import type { Change, Trail } from "../../model/why/trail.js";
import { latestEvidence } from "../../store/gate/evidence.js";
import { linksTo, workOn } from "../../store/gate/links.js";
import type { Db } from "../../store/tables.js";
import { storableText } from "../../store/values.js";
import { newestPulls, packetsAbout, pullsProvenBy } from "../../store/why/links.js";
import { pullsTouching } from "../../store/why/paths.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import { changeOf, type Focus, sourceOf, unitLink } from "./change.js";
import { indexPaths } from "./index-paths.js";

const NUMBER = /^#?(?<digits>\d{1,9})$/;

interface Question {
  db: Db;
  repository_id: number;
  limit: number;
}

type Found = Pick<Trail, "kind"> & Partial<Trail>;

/** Walks the links from `#N`, an endpoint's id or a path, in that order. `./NAME` is always a path. */
export async function trailOf(
  db: Db,
  repository_id: number,
  { target, limit }: { target: string; limit: number },
): Promise<Trail> {
  const question = { db, repository_id, limit };
  const asked = storableText(target.trim());
  const digits = NUMBER.exec(asked)?.groups?.digits;
  const found =
    (digits === undefined ? null : await fromNumber(question, Number(digits))) ??
    (await fromEndpoint(question, asked)) ??
    (await fromPath(question, asked));
  return {
    target,
    kind: "unknown",
    unit: null,
    run: null,
    packets: [],
    changes: [],
    more: false,
    ...found,
  };
}

/** Only a pull request, a unit or a debug packet is looked at. Any other issue may be about a person. */
async function fromNumber(question: Question, number: number): Promise<Found | null> {
  const { db, repository_id } = question;
  const thread = { repository_id, number };
  const change = await changeOf(db, thread);
  if (change !== null) {
    return { kind: "pull", changes: [change] };
  }
  const unit = await unitLink(db, thread);
  if (unit !== null) {
    const pulls = (await workOn(db, thread)).map(({ source }) => source);
    return { kind: "unit", unit, ...(await changesOf(question, pulls)) };
  }
  const links = await linksTo(db, repository_id, [number]);
  const pulls = links.filter(({ kind }) => kind === "packet").map(({ source }) => source);
  return pulls.length === 0 ? null : { kind: "packet", ...(await changesOf(question, pulls)) };
}

async function fromEndpoint(question: Question, endpoint_id: string): Promise<Found | null> {
  const { db, repository_id } = question;
  const filter = { subject: DEFAULT_BRANCH, endpoint_ids: [endpoint_id], reported: true };
  const [latest] = await latestEvidence(db, repository_id, filter);
  const pulls = await pullsProvenBy(db, repository_id, endpoint_id);
  if (latest === undefined && pulls.length === 0) {
    return null;
  }
  const run = latest?.result && {
    endpoint_id,
    status: latest.result.status,
    run_url: latest.run_url,
    artifact_url: latest.artifact_url,
    ...(await sourceOf(db, latest)),
  };
  return {
    kind: "endpoint",
    run: run ?? null,
    packets: await packetsAbout(db, repository_id, endpoint_id),
    ...(await changesOf(question, pulls, { endpoint_id })),
  };
}

async function fromPath(question: Question, asked: string): Promise<Found | null> {
  const { db, repository_id } = question;
  const path = posix.normalize(asked).replace(/^\/|\/$/g, "");
  await indexPaths(db, repository_id);
  const found = await changesOf(question, await pullsTouching(db, repository_id, path), { path });
  return found.changes.length === 0 ? null : { kind: "path", ...found };
}

async function changesOf(
  { db, repository_id, limit }: Question,
  numbers: readonly number[],
  focus?: Focus,
): Promise<Pick<Trail, "changes" | "more">> {
  const newest = await newestPulls(db, repository_id, { numbers, limit: limit + 1 });
  const changes: Change[] = [];
  for (const number of newest.slice(0, limit)) {
    const change = await changeOf(db, { repository_id, number }, focus);
    changes.push(...(change === null ? [] : [change]));
  }
  return { changes, more: newest.length > limit };
}
