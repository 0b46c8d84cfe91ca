import { type DatabaseFacts, isUnread, type Unread } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { failed, ok, unchecked, warning } from "./finding.js";

const ID = "database.usable";

/** Null where `serve` would use the embedded server, and has not yet made it. */
export function databaseFindings(facts: DatabaseFacts | Unread | null): Finding[] {
  if (facts === null) {
    const fix =
      "Run this in the folder where `proofgate serve` runs, or set its DATABASE_URL or PROOFGATE_DATA_DIR. A first start makes the store.";
    return [unchecked(ID, "There is no store here.", fix)];
  }
  if (isUnread(facts)) {
    return [failed(ID, "The database can't be used.", facts.unread)];
  }
  if (facts.read_only) {
    const fix = "Point DATABASE_URL at the primary server, as a role that may write.";
    return [failed(ID, "The database is read-only, so no webhook can be taken.", fix)];
  }
  if (facts.unknown.length > 0) {
    const message = `A newer release wrote this database (migration ${facts.unknown.join(", ")}).`;
    return [failed(ID, message, "Upgrade Proofgate here to that release.")];
  }
  if (facts.pending.length > 0) {
    const message = `The database lacks ${facts.pending.length} of this release's migrations.`;
    return [warning(ID, message, "Start this release's `proofgate serve`, which applies them.")];
  }
  const worker =
    "Start `proofgate serve`, or `proofgate serve --role worker` beside a web process.";
  return [
    ok(ID, `PostgreSQL ${facts.version} answers, and its schema is this release's.`),
    facts.stalled
      ? failed("jobs.running", "Jobs have waited for minutes, and no worker takes them.", worker)
      : ok("jobs.running", "No job is left waiting for a worker."),
  ];
}

export function isCurrent(facts: DatabaseFacts | Unread | null): boolean {
  return (
    facts !== null &&
    !isUnread(facts) &&
    !facts.read_only &&
    facts.pending.length + facts.unknown.length === 0
  );
}
