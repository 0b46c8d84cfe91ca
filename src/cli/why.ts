import { existsSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import {
  approvalWords,
  decisionWords,
  fileWords,
  mergeWords,
  NO_TRAIL,
  noteWords,
} from "../markdown/why/words.js";
import {
  type Change,
  type Proof,
  type Trail,
  trailSchema,
  type UnitLink,
} from "../model/why/trail.js";
import { shortSha } from "../rules/gate/words.js";
import { git } from "../runner/git.js";
import { colour, EXIT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";

const LABEL_WIDTH = 10;

type Row = [label: string, text: string];

export async function run(
  [given = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  const remote = connectRemote(options);
  const query = { target: await fromRoot(given), limit: String(options.limit) };
  const trail = await remote.get(`${await remote.repositoryPath()}/why`, trailSchema, query);
  if (options.json) {
    printJson(trail);
  } else {
    print(blocksOf(trail).join("\n\n"));
  }
  return EXIT.ok;
}

/** A file of this checkout is named as git takes it: from the folder that one is in. */
async function fromRoot(given: string): Promise<string> {
  const up = await git(".", ["rev-parse", "--show-cdup"]).catch(() => null);
  const isFromHere = isAbsolute(given) || given.startsWith("..") || up?.trim() !== "";
  if (up === null || !isFromHere || !existsSync(given)) {
    return given.replaceAll(sep, "/");
  }
  return relative(resolve(up.trim()), resolve(given)).replaceAll(sep, "/") || ".";
}

function blocksOf({ target, kind, unit, run: latest, packets, changes, more }: Trail): string[] {
  if (kind === "unknown") {
    return [`${printable(target)}: ${NO_TRAIL}`];
  }
  const own = [
    ...(unit ? [unitRow(unit)] : []),
    ...(latest ? proofRows(latest) : []),
    ...packets.map(packetRow),
  ];
  const heading = kind === "endpoint" ? `${target} on the default branch` : target;
  return [
    ...(own.length > 0 ? [block(heading, own)] : []),
    ...changes.map((change) => block(`#${change.number} ${change.title}`, changeRows(change))),
    ...(changes.length === 0 ? ["No pull request is linked to it."] : []),
    ...(more ? ["There are older pull requests. Raise --limit to see them."] : []),
  ];
}

function changeRows(change: Change): Row[] {
  const approvals = change.approvals.map((row) => `${approvalWords(row)}  ${row.url}`);
  return [
    ["pull", `${mergeWords(change)}  ${change.url}`],
    ...labelled("file", change.files.map(fileWords)),
    ...change.units.map(unitRow),
    ...gateRows(change),
    ...labelled("approval", approvals.length > 0 ? approvals : ["none"]),
    ...change.runs.flatMap(proofRows),
    ...change.packets.map(packetRow),
    ...labelled("note", change.notes.map(noteWords)),
  ];
}

function labelled(label: string, texts: readonly string[]): Row[] {
  return texts.map((text) => [label, text]);
}

function gateRows({ decision }: Change): Row[] {
  if (decision === null) {
    return [["gate", "it was never judged"]];
  }
  const { override } = decision;
  const rows: Row[] = [["gate", decisionWords(decision)]];
  if (override) {
    rows.push(["override", `${override.login}: ${override.text}  ${override.url}`]);
  }
  return rows;
}

function unitRow({ number, title, state }: UnitLink): Row {
  return ["unit", `#${number} ${title} (${state})`];
}

function packetRow(number: number): Row {
  return ["packet", `#${number}`];
}

function proofRows({ endpoint_id, status, run_id, run_url, manifest }: Proof): Row[] {
  const ran: Row = ["run", `${endpoint_id} ${status}  ${run_url ?? ""}`];
  if (manifest === null) {
    return [ran];
  }
  const digest = `sha256:${manifest.digest.slice(0, 12)}`;
  return [ran, ["manifest", `${digest} of ${shortSha(manifest.commit)}, run ${run_id}`]];
}

function block(heading: string, rows: readonly Row[]): string {
  const lines = rows.map(
    ([label, text]) => `  ${colour.dim(label.padEnd(LABEL_WIDTH))}${printable(text).trimEnd()}`,
  );
  return [colour.bold(printable(heading)), ...lines].join("\n");
}
