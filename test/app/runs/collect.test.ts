import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readArchive } from "../../../src/app/runs/archive.js";
import { collect } from "../../../src/app/runs/collect.js";
import { downloadArtifact } from "../../../src/github/read/runs.js";
import { sha256 } from "../../../src/model/digest.js";
import { LIMITS } from "../../../src/model/limits.js";
import { LOG, soundRun } from "../../support/evidence.js";
import { grantToken, mockGitHub, replies } from "../../support/mock-github.js";

const ZIP_PATH = "/repos/acme/wiki/actions/artifacts/3/zip";
const { run, dispatched, manifest } = soundRun();

function zipOf(changes = {}) {
  const files = { "manifest.json": JSON.stringify(manifest), [LOG.path]: LOG.text, ...changes };
  const kept = Object.entries(files).filter(([, text]) => text !== null);
  return Buffer.from(zipSync(Object.fromEntries(kept.map(([k, text]) => [k, Buffer.from(text)]))));
}

/** Rewrites the size that the zip's directory gives for its last file. */
function claimingSize(zip, bytes) {
  zip.writeUInt32LE(bytes, zip.lastIndexOf("PK\x01\x02") + 24);
  return zip;
}

function renaming(zip, from, to) {
  return Buffer.from(zip.toString("latin1").replaceAll(from, to), "latin1");
}

async function collected({ zip = zipOf(), listed = [{}], status = 200, found = run }) {
  grantToken();
  const artifact = { id: 3, name: "proofgate-run-1-1", size_in_bytes: zip.length, expired: false };
  const digest = `sha256:${sha256(zip)}`;
  replies()
    .get("/repos/acme/wiki/actions/runs/70/artifacts?name=proofgate-run-1-1")
    .reply(200, { artifacts: listed.map((change) => ({ ...artifact, digest, ...change })) })
    .get(ZIP_PATH)
    .reply(status, zip);
  return collect((await mockGitHub()).api, found, dispatched);
}

describe("collecting a run", () => {
  it.each([[{}], [{ digest: null }]])("takes sound evidence, listed with %j", async (change) => {
    expect(await collected({ listed: [change] })).toMatchObject({
      manifest,
      settlements: [{ endpoint_id: "build", outcome: { result: { status: "PASS" } } }],
    });
  });

  const otherRun = JSON.stringify(manifest).replace('"run-1"', '"run-2"');
  it.each([
    [{ found: { ...run, branch: "feature" } }, "invalid", "its branch"],
    [{ listed: [] }, "missing", "no evidence artifact"],
    [{ listed: [{}, { id: 4 }] }, "invalid", "exactly one"],
    [{ status: 410 }, "missing", "expired or was deleted"],
    [{ listed: [{ digest: `sha256:${sha256("other")}` }] }, "invalid", "digest that GitHub"],
    [{ zip: zipOf().subarray(0, 200) }, "invalid", "is corrupt"],
    [{ zip: zipOf({ "manifest.json": otherRun }) }, "invalid", "run id"],
    [{ zip: zipOf({ [LOG.path]: "edited" }) }, "invalid", "log of build"],
    [{ zip: zipOf({ [LOG.path]: null }) }, "invalid", "log of build"],
  ])("refuses case %#", async (change, state, cause) => {
    expect(await collected(change)).toMatchObject({ state, cause: expect.stringContaining(cause) });
  });

  it("stops a download at the limit, whatever size was listed", async () => {
    grantToken();
    replies().get(ZIP_PATH).reply(200, Buffer.alloc(1_001));
    expect(await downloadArtifact((await mockGitHub()).api, 3, 1_000)).toEqual({
      kind: "too_large",
    });
  });
});

describe("reading an artifact", () => {
  const withManifest = (text) => zipOf({ "manifest.json": text });
  const withObservations = (count) =>
    withManifest(JSON.stringify(manifest).replace('"observations":[', `$&${"{},".repeat(count)}`));
  const manyFiles = () =>
    Object.fromEntries(Array.from({ length: LIMITS.artifactEntries - 1 }, (_, n) => [`f${n}`, ""]));

  it.each([
    ["over the limit of 5,000 entries", () => zipOf(manyFiles())],
    [
      "over the limit of 500 MB unzipped",
      () => claimingSize(zipOf(), LIMITS.artifactUnzippedBytes),
    ],
    ["corrupt: too many bytes", () => claimingSize(zipOf({ [LOG.path]: "0".repeat(1e6) }), 6)],
    ["over the limit of 20 MB", () => withManifest(" ".repeat(LIMITS.manifestBytes + 1))],
    ["over the limit of 500,000 values", () => withObservations(500_000)],
    ["The manifest is malformed.", () => withObservations(200_000)],
    ["malformed at predicate.observations[0].endpoint_id", () => withObservations(1)],
    ["malformed.", () => withManifest(JSON.stringify(`"${",".repeat(600_000)}`))],
    ["not valid JSON", () => withManifest("{")],
    ["holds no manifest.json", () => withManifest(null)],
    ["same name", () => renaming(zipOf({ "manifest.jsoN": "{}" }), ".jsoN", ".json")],
    ["invalid relative path", () => zipOf({ "../outside": "" })],
    ["corrupt", () => Buffer.alloc(0)],
  ])("says: %s", async (cause, zip) => {
    expect(await readArchive(zip())).toMatchObject({
      state: "invalid",
      cause: expect.stringContaining(cause),
    });
  });
});
