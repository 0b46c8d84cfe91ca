import { exportLedger } from "../../src/app/ledger/export.js";
import { VERIFIER_VERSION } from "../../src/model/gate/decision.js";
import type { NewEntry } from "../../src/model/ledger.js";
import { decideGate } from "../../src/rules/gate/decide.js";
import { noteRepositories } from "../../src/store/gate/repositories.js";
import type { Db } from "../../src/store/tables.js";
import { facts, policy } from "./gate-facts.js";

export const WIKI = { id: 1, full_name: "example/wiki" };
export const VAULT = { id: 2, full_name: "example/vault" };

export async function installRepositories(db: Db) {
  const rest = { node_id: "R", installation_id: 7, private: true };
  const repositories = [WIKI, VAULT].map((each) => ({ ...each, ...rest }));
  await noteRepositories(db, repositories, "2026-01-01T00:00:00.000Z");
}

/** A pull request's decision, as the App records it. */
export function decisionEntry(input = facts(), rules = policy()): NewEntry {
  const { verdict, reasons, missing_fields, actions } = decideGate(input, rules);
  return {
    repository_id: WIKI.id,
    at: input.now,
    kind: "decision",
    actor: "proofgate",
    subject: `pull:${input.pull.number}`,
    verifier_version: VERIFIER_VERSION,
    input,
    policy: rules,
    verdict,
    reason_codes: reasons.map(({ code }) => code),
    missing_fields,
    actions,
  };
}

export async function collectLines(pieces: AsyncIterable<string>) {
  let text = "";
  for await (const piece of pieces) {
    text += piece;
  }
  return text.trimEnd().split("\n");
}

export const exportedLines = (db: Db, repositories = [WIKI]) =>
  collectLines(exportLedger(db, repositories));
