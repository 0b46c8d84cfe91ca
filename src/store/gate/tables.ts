import type { ColumnType, Generated } from "kysely";
import type { Status } from "../../model/status.js";

/** A JSON column. Its reader parses it, so that rows from an older release take today's defaults. */
type Json = unknown;
type OptionalJson = ColumnType<unknown, unknown | undefined, unknown>;

export interface InRepository {
  repository_id: number;
}

export type LinkKind = "closes" | "unit" | "depends" | "stack" | "packet";
export type RunState = "planned" | "sending" | "sent" | "finished";
/** `superseded`: a newer commit's run cancelled it, or a second try took its place. */
export type EvidenceState = "running" | "reported" | "missing" | "invalid" | "superseded";

export interface GateTables {
  repositories: {
    id: number;
    node_id: string;
    installation_id: number;
    full_name: string;
    private: boolean;
    removed: Generated<boolean>;
    first_seen_at: string;
    /** Other Apps' checks whose result can change a verdict; `*` for all of them. */
    watched_checks: Generated<string[]>;
    /** The default branch, and the policy on it, as last reconciled. */
    tip: string | null;
    policy_digest: string | null;
    swept_until: string | null;
  };
  /** The last valid configuration of the default branch. */
  configurations: InRepository & { digest: string; config: Json };
  cached_facts: InRepository & { key: string; value: Json; stored_at: string };
  pushes: InRepository & { id: Generated<number>; ref: string; push: Json };
  /** Comments and reviews that hold a command, as first written. */
  posts: InRepository & {
    number: number;
    source: string;
    id: number;
    post: Json;
    handled: Generated<boolean>;
  };
  commands: InRepository & {
    id: Generated<number>;
    number: number;
    key: string;
    name: string;
    record: Json;
    /** Its reaction or its reply is on GitHub. */
    answered: boolean;
  };
  threads: InRepository & {
    number: number;
    comment_id: number | null;
    updated_at: string | null;
    open_unit: Generated<boolean>;
  };
  pulls: InRepository & {
    number: number;
    state: "open" | "closed" | "merged";
    title: string;
    url: string;
    head: string;
    base_ref: string;
    merge_commit: string | null;
    check_name: string | null;
    activity_at: string;
    /** Its evidence is stale, so any activity runs it again. */
    wants_activity: Generated<boolean>;
    last_seen: OptionalJson;
    work: OptionalJson;
  };
  merge_groups: InRepository & {
    head: string;
    base_ref: string;
    members: Generated<number[]>;
    check_name: string | null;
  };
  /** `source` is judged again when `target` changes. */
  links: InRepository & {
    source: number;
    source_kind: "pull" | "issue";
    target: number;
    kind: LinkKind;
  };
  /** Each subject's present decision. The ledger has the earlier ones. */
  decisions: InRepository & {
    subject: string;
    commit: string | null;
    digest: string;
    verdict: string;
    decision: Json;
    entry: Json;
  };
  runs: InRepository & {
    run_id: string;
    sequence: Generated<number>;
    subject: string;
    commit: string;
    branch: string;
    concurrency_group: string;
    plan: Json;
    requested_by: string | null;
    op_run_id: string | null;
    /** On a second try: for each endpoint, the class of the failure that ended the first. */
    retried_after: OptionalJson;
    state: RunState;
    created_at: string;
    sent_at: string | null;
    workflow_run_id: number | null;
    attempt: Generated<number>;
    collected_attempt: Generated<number>;
    url: string | null;
  };
  manifests: { run_id: string; attempt: number; manifest: Json };
  evidence: InRepository & {
    sequence: Generated<number>;
    subject: string;
    run_id: string;
    attempt: number;
    endpoint_id: string;
    key: string;
    definition_digest: string;
    commit: string;
    reused_from: string | null;
    state: EvidenceState;
    /** Of a check that really ran here, a first try included. Reused evidence has none. */
    status: Status | null;
    outcome: OptionalJson;
    passed_tests: OptionalJson;
    annotations: OptionalJson;
  };
  packets: InRepository & {
    token: string;
    subject: string;
    endpoint_id: string | null;
    /** Null until GitHub confirms the issue. */
    number: number | null;
    open: Generated<boolean>;
    drafted_by_app: boolean;
    /** Of the body as the App last wrote it, to tell whether a person has edited it. */
    body_digest: string | null;
    created_at: string;
  };
}
