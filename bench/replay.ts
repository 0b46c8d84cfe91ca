import { strict as assert } from "node:assert";
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { canonicalJson, digestOf } from "../src/model/digest.js";
import { VERIFIER_VERSION } from "../src/model/gate/decision.js";
import { entryHash, type Grounds, type LedgerHead } from "../src/model/ledger.js";
import { EXPORT_FORMAT, EXPORT_VERSION } from "../src/model/ledger-export.js";
import type { SoundEntry } from "../src/rules/ledger/audit.js";
import { DECIDERS, type Outcome } from "../src/rules/ledger/deciders.js";
import { CLI, figure, inScratch, type Measurement, scaled } from "./harness.js";
import { recordedLife } from "./support/history.js";
import { type Finished, runNode } from "./support/process.js";

const ENTRIES = scaled(100_000);
const BY_KIND = new Map<string, (grounds: Grounds) => Outcome>(Object.entries(DECIDERS));

export function measure(): Promise<Measurement[]> {
  return inScratch(async (folder) => {
    const life = recordedLife().map(decidedAgain);
    const verdicts = life.filter(({ entry }) => entry.kind === "decision");
    const fewer = Math.ceil(ENTRIES / 4);
    const short = await replay(join(folder, "short.jsonl"), life, fewer);
    const long = await replay(join(folder, "long.jsonl"), life, ENTRIES);
    const dearest = await replay(join(folder, "verdicts.jsonl"), verdicts, fewer);
    return [
      {
        work: "`proofgate ledger replay`",
        value: (ENTRIES / long.ms) * 1_000,
        unit: "entries a second",
        target: { atLeast: 5_000 },
        beside: `${figure(ENTRIES)} entries, ${figure(long.megabytes)} MB`,
      },
      {
        work: "The same, with only decisions on pull requests",
        value: (fewer / dearest.ms) * 1_000,
        unit: "entries a second",
        target: null,
        beside: `${figure(fewer)} entries, ${figure(dearest.megabytes)} MB`,
      },
      {
        work: "Replay's memory with four times the entries",
        value: long.peakMb / short.peakMb,
        unit: "×",
        target: { atMost: 1.2 },
        beside: `${figure(long.peakMb)} MB; ${figure(short.peakMb)} MB for ${figure(fewer)}`,
      },
    ];
  });
}

/** The stored ledger is of an older release, whose rules may have decided otherwise. */
function decidedAgain(sound: SoundEntry): SoundEntry {
  const outcome = BY_KIND.get(sound.entry.kind)?.(sound.grounds);
  if (outcome === undefined) {
    return sound;
  }
  const entry = {
    ...sound.entry,
    verifier_version: VERIFIER_VERSION,
    verdict: outcome.verdict,
    reason_codes: [...(outcome.reason_codes ?? [])],
    missing_fields: [...outcome.missing_fields],
    actions_digest: digestOf(outcome.actions),
  };
  return { ...sound, entry, grounds: { ...sound.grounds, actions: outcome.actions } };
}

async function replay(
  file: string,
  entries: SoundEntry[],
  count: number,
): Promise<Finished & { megabytes: number }> {
  writeExport(file, entries, count);
  const run = await runNode([CLI, "ledger", "replay", file, "--json"]);
  assert.deepEqual(JSON.parse(run.output), { entries: count, mismatches: [] });
  return { ...run, megabytes: statSync(file).size / 2 ** 20 };
}

/** Chains the entries again and again. Only policies are shared, so every input is read anew. */
function writeExport(file: string, entries: SoundEntry[], count: number): void {
  const templates = entries.map(({ entry, grounds }) => ({
    entry,
    own: `"input":${canonicalJson(grounds.input)},"actions":${canonicalJson(grounds.actions)}`,
    shared: grounds.policy ? `,"policy":${canonicalJson(grounds.policy)},"shared":["policy"]` : "",
  }));
  const lines: string[] = [];
  let head: LedgerHead | null = null;
  while (lines.length < count) {
    for (const { entry, own, shared } of templates.slice(0, count - lines.length)) {
      const sequence = lines.length + 1;
      const next = { ...entry, repository_id: 1, sequence, previous_hash: head?.hash ?? null };
      const hash: string = entryHash(next);
      const members = JSON.stringify({ ...next, hash }).slice(1, -1);
      lines.push(`{${members},${own}${sequence <= templates.length ? shared : ""}}\n`);
      head = { sequence, hash };
    }
  }
  const repositories = [{ id: 1, full_name: "example/wiki", head }];
  const header = { format: EXPORT_FORMAT, version: EXPORT_VERSION, repositories };
  writeFileSync(file, `${JSON.stringify(header)}\n`);
  while (lines.length > 0) {
    appendFileSync(file, lines.splice(0, 1_000).join(""));
  }
}
