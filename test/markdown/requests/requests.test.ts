import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCommands } from "../../../src/markdown/commands.js";
import { requestComment, requestedPost } from "../../../src/markdown/requests/comment.js";
import { REQUEST_GUIDE } from "../../../src/markdown/requests/guide.js";
import { readRequestLine, requestLines } from "../../../src/markdown/requests/lines.js";
import { LIMITS } from "../../../src/model/limits.js";
import { OPERATION_TYPES, operationSchema } from "../../../src/model/requests/operation.js";
import { ACTS_ON_GITHUB, hostileText, proseOf, tokensOf } from "../../support/rendered.js";

const request = {
  request_id: "req-0123456789ab",
  unit: 7,
  source: "attempt 1",
  state: "waiting",
  reason: null,
  pull: null,
  expires_at: "2030-01-01T11:00:00.000Z",
  answered_by: "reviewer",
};

const fencesOf = (markdown) =>
  tokensOf(markdown)
    .filter(({ type }) => type === "fence")
    .map(({ content }) => content);

test("a result's lines are read through the Markdown around them", () => {
  const json = '{"type":"close_pull","number":4}';
  const lines = ["None", "", "```json", `- ${json}`, `1. \`${json}\`\r`, "```", "- merge it"];
  expect(requestLines(lines)).toEqual([json, "merge it"]);
});

test("the brief's guide has a valid example of every type", () => {
  const examples = requestLines(fencesOf(REQUEST_GUIDE)[0].split("\n")).map(readRequestLine);
  expect(examples.map((asked) => asked.operation.type)).toEqual(OPERATION_TYPES);
});

test("any text is shown as it is posted, and acts in neither place", () => {
  const texts = fc.array(fc.oneof(hostileText, fc.constant("/approve"), fc.constant("```")));
  const property = fc.property(texts, (lines) => {
    const { data: operation } = operationSchema.safeParse({
      type: "comment",
      body: lines.join("\n"),
    });
    fc.pre(operation?.type === "comment");
    const { body } = operation;
    const [shown, posted] = [requestComment(request, operation), requestedPost(request, body)];
    expect(fencesOf(shown)).toEqual(fencesOf(posted));
    expect(fencesOf(posted).map((text) => text.replaceAll("\u200b", ""))).toEqual([`${body}\n`]);
    for (const markdown of [shown, posted]) {
      expect(parseCommands(markdown)).toEqual([]);
      expect(proseOf(markdown).replaceAll("#7", "")).not.toMatch(ACTS_ON_GITHUB);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});

test.each(["👩", "`", "語", "/\n"])("the largest request of %j fits a comment whole", (piece) => {
  const fill = (length) => piece.repeat(length / piece.length);
  const line = (length) => fill(length).replaceAll("\n", "/");
  const fields = { title: line(200), body: fill(8_000), labels: Array(10).fill(line(50)) };
  const operation = operationSchema.parse({ type: "open_issue", ...fields });
  const comment = requestComment({ ...request, reason: line(500) }, operation);
  expect(Buffer.byteLength(comment)).toBeLessThan(LIMITS.markdownBytes);
  expect(fencesOf(comment)).toEqual([`${fields.body.trimEnd()}\n`]);
});
