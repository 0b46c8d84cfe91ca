import { z } from "zod";
import { choice } from "../choice.js";
import { artifactSchema } from "./artifact.js";
import { durationText } from "./duration.js";
import { checkedText, duration, globs, id, optional, optionalList, text } from "./values.js";

/** GitHub ends a hosted job after six hours. */
export const MAX_TIMEBOX_MINUTES = 360;

/** Mildest first. */
export const ENDPOINT_SEVERITIES = ["low", "medium", "high", "critical"] as const;

const webAddress = checkedText((url) =>
  /^https?:\/\//i.test(url) && URL.canParse(url)
    ? null
    : "is not a web address; write one like https://example.com/health",
);

const httpCheckSchema = z
  .strictObject({
    http: webAddress.describe("The address to request."),
    status: z.int().min(100).max(599).default(200).describe("The status that it must answer with."),
    contains: optional(text).describe("Text that the answer must hold."),
  })
  .meta({ title: "HTTP check" });

const manualCheckSchema = z
  .strictObject({ manual: text.describe("What a person must confirm with `/evidence`.") })
  .meta({ title: "Manual check" });

const githubCheckSchema = z
  .strictObject({
    github_check: text.describe("The name of an existing CI job's check. Only `success` is PASS."),
    app: text.default("github-actions").describe("The slug of the App that reports it."),
  })
  .meta({ title: "Adopted check" });

export type AdoptedCheck = z.output<typeof githubCheckSchema>;

const checkMethodSchema = z.union([text, httpCheckSchema, manualCheckSchema, githubCheckSchema]);
export type CheckMethod = z.output<typeof checkMethodSchema>;

/** An endpoint as written, before the defaults that depend on its project. */
export const writtenEndpointSchema = z
  .strictObject({
    endpoint_id: id.describe("A stable name, unique in the file. History hangs on it."),
    type: choice([
      "ingest",
      "materialize",
      "report",
      "service_health",
      "deploy",
      "contract_boundary",
      "content_quality",
    ])
      .prefault("content_quality")
      .describe("The kind of claim."),
    check_method: optional(checkMethodSchema).describe(
      "How the claim is tested. Text is a command, run by `bash -eo pipefail`. With none, the endpoint is FAIL.",
    ),
    artifacts_expected: optionalList(artifactSchema).describe(
      "What the check must leave: paths, folders or shell globs, or objects with content gates. With none, its log is the evidence.",
    ),
    // Absent rather than null, so that an older Action still reads every other plan.
    min_tests: z.int().min(1).optional().meta({
      description:
        "The least number of tests that the command's own output must show to have run unskipped. None may fail.",
      defaultDescription: "none",
    }),
    inputs: globs.prefault([]).describe("Globs whose digest goes into the manifest."),
    tags: optionalList(text).describe("Free labels."),
    warn_exit_codes: optionalList(z.int().min(1).max(255)).describe("Exit codes that mean WARN."),
    freshness_policy: duration("`<= 7 days`, `36 hours`, `2 weeks` or a number of days")
      .transform((ms) => `<= ${durationText(ms)}`)
      .prefault("<= 7 days")
      .describe("How long evidence stays fresh: `<= 7 days`, `7d`, `36 hours`, `2 weeks` or `7`."),
    severity: choice(ENDPOINT_SEVERITIES)
      .prefault("medium")
      .describe("A `critical` endpoint with no evidence at all is FAIL, not WARN."),
    timebox_minutes: z
      .number()
      .positive()
      .max(MAX_TIMEBOX_MINUTES)
      .default(15)
      .describe("When this passes, the check's whole process tree is ended. May be a fraction."),
    paths: globs.optional().meta({
      description: "Globs whose change makes it run on a pull request.",
      defaultDescription: "the project's `repo_paths`",
    }),
    pin: globs
      .prefault([])
      .describe(
        "Globs restored from the base branch before the check, so that a change can't edit its own judge.",
      ),
    on_pull_request: z.boolean().optional().meta({
      description: "Whether it gates merges.",
      defaultDescription: "`true`; `false` for `http`, `manual` and `needs_keys`",
    }),
    needs_keys: z
      .boolean()
      .default(false)
      .describe(
        "The check needs secrets. It runs only on the default branch, in the workflow's keyed job, and never on a pull request.",
      ),
    allow_warn: z.boolean().default(false).describe("Weak evidence does not hold a merge."),
    runbook_refs: optionalList(text).describe("Paths or URLs of its runbooks."),
  })
  .meta({ title: "Endpoint" });

type WrittenEndpoint = z.output<typeof writtenEndpointSchema>;
export type Endpoint = Omit<WrittenEndpoint, "paths" | "on_pull_request"> & {
  paths: string[];
  on_pull_request: boolean;
};

export function completeEndpoint(endpoint: WrittenEndpoint, projectPaths: string[]): Endpoint {
  return {
    ...endpoint,
    paths: endpoint.paths ?? projectPaths,
    on_pull_request: !endpoint.needs_keys && (endpoint.on_pull_request ?? testsChanges(endpoint)),
  };
}

function testsChanges({ check_method: method }: WrittenEndpoint): boolean {
  return method === null || typeof method === "string" || "github_check" in method;
}

export const endpointSchema: z.ZodType<Endpoint> = writtenEndpointSchema.transform((endpoint) =>
  completeEndpoint(endpoint, ["**"]),
);
