import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { answerTo } from "../../src/cli/question.js";

test.each([
  [" yes \r", "yes"],
  ["\r", ""],
  ["\x03", null],
  ["\x04", null],
])("typing %j at a question gives %j", async (keys, expected) => {
  const [keyboard, screen] = [new PassThrough(), Object.assign(new PassThrough(), { isTTY: true })];
  const answer = answerTo("Go on? ", screen, keyboard);
  keyboard.write(keys);

  expect(await answer).toBe(expected);
});
