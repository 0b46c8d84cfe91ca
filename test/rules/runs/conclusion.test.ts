import { expect, it } from "vitest";
import { sha256 } from "../../../src/model/digest.js";
import { verifyManifest } from "../../../src/rules/runs/verify.js";
import { LOG, soundRun } from "../../support/evidence.js";
import { target } from "../../support/gate-facts.js";

it.each([
  ["failure", [{ result: { status: "PASS" } }, { result: { status: "FAIL" } }]],
  ["success", { state: "invalid", fix: expect.stringContaining("continue-on-error") }],
])("holds one failure among passes against the conclusion %s", (conclusion, expected) => {
  const { manifest, run, dispatched } = soundRun();
  const { observations } = manifest.predicate;
  dispatched.plan.endpoints.push(target("links"));
  observations.push(
    ...observations.map((each) => ({ ...each, endpoint_id: "links", exit_code: 1 })),
  );
  const logs = new Map([[LOG.path, sha256(LOG.text)]]);

  expect(verifyManifest(manifest, logs, { ...run, conclusion }, dispatched)).toMatchObject(
    expected,
  );
});
