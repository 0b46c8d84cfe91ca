import { expect, it } from "vitest";
import { eventReader } from "../../src/github/webhooks.js";

const envelope = {
  installation: { id: 5 },
  repository: { id: 1, node_id: "R_1", full_name: "acme/wiki", private: true },
  sender: null,
};
const happening = (name, payload) => eventReader(9)(name, { ...envelope, ...payload }).happening;

it.each(["check_run", "check_suite"])("leaves a fork's pull requests out of a %s", (name) => {
  const into = (id, number) => ({ number, base: { repo: { id } } });
  const check = { name: "ci", head_sha: "c", pull_requests: [into(2, 7), into(1, 8)] };

  expect(happening(name, { action: "rerequested", [name]: check }).pulls).toEqual([8]);
});

it("reads an issue one of whose labels is null", () => {
  const issue = { number: 1, labels: [null, { name: "bug" }], updated_at: "2026-01-01T00:00:00Z" };

  expect(happening("issues", { action: "reopened", issue }).labels).toEqual(["bug"]);
});
