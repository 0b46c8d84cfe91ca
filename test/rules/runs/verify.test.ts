import { describe, expect, it } from "vitest";
import { WORKFLOW_PATH } from "../../../src/model/config/paths.js";
import { sha256 } from "../../../src/model/digest.js";
import { LIMITS } from "../../../src/model/limits.js";
import { isOverdue, patienceMinutes } from "../../../src/rules/runs/deadline.js";
import {
  chooseArtifact,
  digestFault,
  findByName,
  runFault,
  verifyManifest,
} from "../../../src/rules/runs/verify.js";
import { LOG, soundRun } from "../../support/evidence.js";

const fault = (state, cause) => ({ state, cause: expect.stringContaining(cause) });

describe("the workflow run", () => {
  const { run, dispatched } = soundRun();

  it.each([{}, { conclusion: "failure" }, { path: `${WORKFLOW_PATH}@main` }])(
    "is the one dispatched with %j",
    (change) => expect(runFault({ ...run, ...change }, dispatched)).toBeNull(),
  );

  it.each([
    [{ id: 71 }, "invalid", "its id is 71, not 70"],
    [{ event: "push" }, "invalid", "its event is push"],
    [{ path: ".github/workflows/other.yml" }, "invalid", "its workflow path"],
    [{ path: `${WORKFLOW_PATH}.yml` }, "invalid", "its workflow path"],
    [{ branch: "feature" }, "invalid", "its branch is feature"],
    [{ branch: null }, "invalid", "its branch"],
    [{ repository_id: 2 }, "invalid", "its repository"],
    [{ conclusion: "cancelled" }, "missing", "was cancelled"],
    [{ conclusion: "timed_out" }, "missing", "taking too long"],
    [{ conclusion: "startup_failure" }, "missing", "could not start"],
    [{ conclusion: "skipped" }, "missing", "skipped every job"],
    [{ conclusion: "neutral" }, "missing", "ended as neutral"],
    [{ conclusion: "action_required" }, "missing", "ended as action_required"],
  ])("with %j is %s", (change, state, cause) => {
    expect(runFault({ ...run, ...change }, dispatched)).toMatchObject(fault(state, cause));
  });

  it("is found by its name only when the App started it", () => {
    const copies = [
      { name: "Proofgate run-10" },
      { actor: null },
      { actor: { id: 2, login: "other-app[bot]", is_bot: true } },
      { actor: { ...run.actor, is_bot: false } },
    ].map((change) => ({ ...run, id: 71, ...change }));
    expect(findByName(copies, "run-1", "proofgate[bot]")).toBeNull();
    expect(findByName([...copies, run], "run-1", "proofgate[bot]")).toBe(run);
  });

  it("is overdue once its timeboxes and the slack have passed", () => {
    const { plan } = dispatched;
    const after = (minutes) => new Date(minutes * 60_000).toISOString();
    const patience = plan.endpoints[0].endpoint.timebox_minutes + 45;
    expect(patienceMinutes(plan)).toBe(patience);
    expect(isOverdue(plan, after(0), after(patience - 1))).toBe(false);
    expect(isOverdue(plan, after(0), after(patience))).toBe(true);
  });
});

describe("the artifact", () => {
  const bytes = LIMITS.artifactZippedBytes;
  const artifact = { id: 3, name: "proofgate-run-1-2", bytes, expired: false, digest: "sha256:a" };
  const earlier = { ...artifact, name: "proofgate-run-1-1" };

  it("is the one named for this attempt", () => {
    expect(chooseArtifact([earlier, artifact], "run-1", 2)).toBe(artifact);
  });

  it.each([
    ["of an earlier attempt", [earlier], "missing", "no evidence artifact"],
    ["there twice", [artifact, artifact], "invalid", "exactly one"],
    ["expired", [{ ...artifact, expired: true }], "missing", "expired"],
    ["too large", [{ ...artifact, bytes: bytes + 1 }], "invalid", "100 MB zipped"],
  ])("does not count when it is %s", (_name, listed, state, cause) => {
    expect(chooseArtifact(listed, "run-1", 2)).toMatchObject(fault(state, cause));
  });

  it("must match GitHub's digest, where there is one", () => {
    expect(digestFault(artifact, "sha256:a")).toBeNull();
    expect(digestFault({ ...artifact, digest: null }, "sha256:b")).toBeNull();
    expect(digestFault(artifact, "sha256:b")).toMatchObject(fault("invalid", "digest"));
  });
});

describe("the manifest", () => {
  function verify(spoil) {
    const { manifest, run, dispatched } = soundRun();
    const { predicate, subject } = manifest;
    const [observation] = predicate.observations;
    for (const [target, change] of spoil({ run, predicate, observation, subject: subject[0] })) {
      Object.assign(target, change);
    }
    return verifyManifest(manifest, new Map([[LOG.path, sha256(LOG.text)]]), run, dispatched);
  }

  it("gives a status computed from the observations, dated by GitHub", () => {
    expect(verify(() => [])).toMatchObject([
      { result: { status: "PASS", finished_at: soundRun().run.updated_at } },
    ]);
    const failed = verify(({ run, observation }) => [
      [run, { conclusion: "failure" }],
      [observation, { exit_code: 2, status: "PASS" }],
    ]);
    expect(failed).toMatchObject([{ result: { status: "FAIL" } }]);
  });

  it.each([
    ["run id", ({ predicate }) => [predicate, { run_id: "run-2" }]],
    ["attempt", ({ run }) => [run, { attempt: 2 }]],
    ["commit", ({ subject }) => [subject.digest, { gitCommit: "e".repeat(40) }]],
    ["plan digest", ({ predicate }) => [predicate, { plan_digest: sha256("other") }]],
    ["endpoint build exactly once", ({ observation }) => [observation, { endpoint_id: "easy" }]],
    ["exactly once", ({ predicate, observation }) => [predicate.observations, { 1: observation }]],
    ["log of build", ({ observation }) => [observation.log, { sha256: sha256("other") }]],
    ["does not match its digest", ({ observation }) => [observation.log, { path: "absent.log" }]],
    ["conclusion is failure", ({ run }) => [run, { conclusion: "failure" }]],
    ["conclusion is success", ({ observation }) => [observation, { exit_code: 1 }]],
  ])("is invalid on the point: %s", (cause, spoil) => {
    expect(verify((parts) => [spoil(parts)])).toMatchObject(fault("invalid", cause));
  });
});
