import { expect, test } from "vitest";
import { activeEndpoints } from "../../../src/model/config/lookup.js";
import { namedEndpoint, runbookFiles } from "../../../src/rules/attest/endpoint.js";
import { factsOf } from "../../support/frontier.js";
import { endpointOf } from "../../support/observations.js";

const endpoints = activeEndpoints(factsOf([{ id: "a" }, { id: "Big" }]).config);

test.each([
  ["big-check", "Big-check"],
  [" `A-CHECK` step 2 is wrong", "a-check"],
  ["a-che", undefined],
  ["see a-check", undefined],
  ["", undefined],
])("%j names the endpoint %s", (argument, id) => {
  expect(namedEndpoint(argument, endpoints)?.endpoint.endpoint_id).toBe(id);
});

test("only files of the repository are runbooks that can be watched", () => {
  const runbook_refs = [
    "docs/ops.md#restart",
    "https://example.com/ops",
    "../other/ops.md",
    "#top",
    "runbooks/",
  ];
  expect(runbookFiles(endpointOf({ runbook_refs }))).toEqual(["docs/ops.md", "runbooks/"]);
});
