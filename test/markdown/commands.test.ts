import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCommands } from "../../src/markdown/commands.js";
import { helpText } from "../../src/markdown/help.js";
import { code, codeBlock, text } from "../../src/markdown/text.js";
import { COMMAND_NAMES } from "../../src/model/command.js";
import { hostileText, proseOf } from "../support/rendered.js";

describe("parseCommands", () => {
  it.each([
    "/approve abc1234",
    "/approve abc1234\r\n\r\nLooks fine",
    "/approve abc1234\rLooks fine",
    "/APPROVE\tabc1234 \t",
    "\ufeff/Approve\u00a0abc1234",
    " /approve abc1234",
    "Looks fine  \n/approve abc1234",
    "Looks fine\\\n/approve abc1234",
    "- one\n- two\n/approve abc1234",
    "> quoted\n\n/approve abc1234",
    "```\ncode\n```\n/approve abc1234",
    "a stray ` tick\n/approve abc1234",
    "`a\nb` and `<code>`\n/approve abc1234",
    "<!-- note -->\n/approve abc1234 <!-- why -->",
    "<pre>x</pre>\n\n/approve abc1234\n---",
    '<img src="shot.png">\n/approve abc1234',
    "/lgtm\n/approve abc1234",
    "/approve abc1234\n\nOn Monday, the bot wrote:\n/hold",
    "On Monday, the bot wrote:\n> /hold\n\n/approve abc1234",
  ])("finds the approval in %j", (body) => {
    expect(parseCommands(body)).toMatchObject([{ name: "approve", argument: "abc1234" }]);
  });

  it.each([
    "```\n/approve\n```",
    "~~~\n/approve\n~~~",
    "```\n/approve",
    "````\n```\n/approve\n```\n````",
    "```\n~~~\n/approve",
    "- item\n\n  ```\n  /approve\n  ```",
    "    /approve",
    "\t/approve",
    "Type:\n    /approve",
    "- type\n  /approve",
    "`/approve`",
    "`a\n/approve\nb`",
    "``a `\n/approve\n``",
    "> /approve",
    "> quoted\n/approve",
    "<!--\n/approve\n-->",
    "<!--\n\n/approve",
    "note <!--\n/approve\n-->",
    "<div>\n<!--\n\n/approve\n\n-->",
    "<pre>\n\n/approve\n\n</pre>",
    "see <CODE>\n/approve\n</CODE>",
    "<blockquote>\n\n/approve\n\n</blockquote>",
    "<blockquote><blockquote></blockquote>\n\n/approve",
    "<details>\n```\n/approve\n```\n</details>",
    '<div title="\n/approve\n">',
    '[a](b "\n/approve\n")',
    '[a]: b "\n/approve\n"',
    "![a\n/approve\n](b)",
    "I will not /approve this yet",
    "/approved",
    "/approve-all",
    "/approve?",
    "\\/approve",
    "# /approve",
    "a\u2028/approve",
    "/paused",
    "No.\n\nOn Mon, 5 Jan 2026, the bot <bot@example.com>\nwrote:\n\n/approve",
    "No.\n\nAm 5. Januar schrieb der Bot:\n/approve",
    "No.\n\n-----Original Message-----\n/approve",
    "No.\n________________________________\nFrom: the bot\nSent: Monday\n\n/approve",
  ])("finds none in %j", (body) => {
    expect(parseCommands(body)).toEqual([]);
  });

  it("gives each command the lines under it", () => {
    const body = "/debug-packet It Hangs\r\nplease\r\n```\r\n/hold\r\n```\r\n/next Ask\r\n";
    expect(parseCommands(body)).toEqual([
      { name: "debug-packet", argument: "It Hangs", body: "please\n```\n/hold\n```" },
      { name: "next", argument: "Ask", body: "" },
    ]);
  });

  it("finds only what shows as prose, and nothing in what the App escaped", () => {
    const property = fc.property(hostileText, hostileText, (before, after) => {
      const body = `${before}\n/hold\n${after}`;
      const found = parseCommands(body).some(({ name }) => name === "hold");
      const isHtmlBlock = /(^|[\r\n])\s*</.test(before);
      expect(!found || isHtmlBlock || proseOf(body).includes("/hold")).toBe(true);
      expect(parseCommands([text(body), code(body), codeBlock(body)].join("\n\n"))).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

describe("helpText", () => {
  it("lists only the commands that it is given", () => {
    expect(helpText(["next"])).toContain("`/next TEXT`");
    expect(helpText(["next"])).not.toContain("/approve");
  });

  it("is no command itself", () => {
    expect(parseCommands(helpText(COMMAND_NAMES))).toEqual([]);
  });
});
