import type { WrittenRecord } from "../../markdown/records/read.js";
import type { Config } from "../../model/config/schema.js";
import type { RecordPolicy } from "../../model/records/record.js";
import type { IssueThread } from "../../model/thread.js";
import type { StoredRecord } from "../../store/records/records.js";

/** A record as it stands on GitHub, and what the last job kept of it. */
export interface RecordContext {
  issue: IssueThread;
  config: Config;
  record: WrittenRecord;
  stored: StoredRecord | null;
}

export function policyOf({ record: { kind }, config: { gate } }: RecordContext): RecordPolicy {
  const { lane, approvers, follow_up } = kind;
  return { lane, approvers, due_days: follow_up ? follow_up.due_days : null, gate };
}

/** Names the one follow-up unit of a record among the App's own issues. */
export function followUpKey({ issue }: RecordContext): string {
  return `record-follow-up:${issue.number}`;
}
