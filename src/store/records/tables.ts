import type { Generated } from "kysely";

export interface RecordTables {
  /** Each issue that has had a `record:` label. */
  records: {
    repository_id: number;
    number: number;
    /** False too once it has lost the label. */
    open: Generated<boolean>;
    /** Of the policy, and `private` the repository's visibility, when it was last looked at. */
    policy_digest: string | null;
    private: boolean | null;
    /** It had a label about people while there was `records:`, and has not lost that label. */
    about_person: Generated<boolean>;
    /** It has newly become about a person, and the weekly issue may still show its words. */
    words_linger: Generated<boolean>;
    /** These three are null unless it is judged as a record. */
    kind: string | null;
    verdict: string | null;
    judged: unknown;
    /** The last edit of the body that was judged. */
    edited_at: string | null;
    /** The follow-up's, set once. */
    due_on: string | null;
    asked_round: number | null;
  };
}
