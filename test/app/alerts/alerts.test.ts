import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { inspect } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { raiseAlert } from "../../../src/app/alerts/raise.js";
import { reconcileAlert } from "../../../src/app/alerts/reconcile.js";
import { settleAttempt } from "../../../src/app/brakes/settle.js";
import { readServerSettings } from "../../../src/app/settings.js";
import { alertBody } from "../../../src/markdown/alerts/message.js";
import type { Alert, AlertFormat } from "../../../src/model/brakes/alert.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { MINUTE, openBench } from "../brakes/bench.js";

const SECRET = "hush-hush";
const question = (message: string, key = message): Alert => ({
  kind: "question",
  key,
  message,
  url: "https://example.com/a/b/issues/4",
});

/** A bench whose alerts go to a receiver on loopback, which answers with `statuses` and then 200. */
async function listen(agents: Tree = {}) {
  const statuses: number[] = [];
  const texts: string[] = [];
  const server = createServer(async (request, response) => {
    const { text }: Tree = (await json(request)) as Tree;
    const status = statuses.shift() ?? 200;
    texts.push(...(status === 200 ? [text.split("\n")[1]] : []));
    response.writeHead(status, { "retry-after": "90", location: "/moved" }).end(request.url);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${SECRET}`;
  const bench = await openBench(agents, { alertWebhook: { url, format: "slack" } });
  const raise = (alert: Alert) => raiseAlert(bench.scope, bench.db, alert);
  return { ...bench, statuses, texts, raise, send: () => reconcileAlert(bench.scope) };
}

describe("an alert", () => {
  it("is sent once in a cool-down, and only if its cause was committed", async () => {
    const { raise, send, texts, clock, db, scope } = await listen();
    await Promise.all([raise(question("one")), raise(question("one"))]);
    const undone = db.transaction().execute(async (tx) => {
      await raiseAlert(scope, tx, question("never"));
      throw new Error("Rolled back");
    });
    await expect(undone).rejects.toThrow("Rolled back");
    await raise(question(`key ghp_${"a1B2".repeat(9)}`));
    await send();
    clock.ms += 59 * MINUTE;
    await raise(question("too soon", "one"));
    clock.ms += MINUTE;
    await raise(question("again", "one"));
    await send();

    expect(texts).toEqual(["one", expect.not.stringContaining("a1B2"), "again"]);
  });

  it("outlasts a failure and a rate limit, and no error tells the address", async () => {
    const { raise, send, texts, statuses, db } = await listen();
    const timers = async () =>
      (await db.selectFrom("timers").select("due_at").execute())[0]?.due_at;
    await raise(question("one"));
    await raise(question("two"));
    statuses.push(500, 307, 200, 429);

    for (const status of [500, 307]) {
      const error = inspect(await send().catch((thrown) => thrown));
      expect(error).toContain(`HTTP ${status}`);
      expect(error).not.toContain(SECRET);
      expect(await timers()).toBe("2026-03-04T00:15:00.000Z");
    }
    await send();
    expect(await timers()).toBe("2026-03-04T00:01:30.000Z");
    await send();

    expect(texts).toEqual(["one", "two"]);
    expect(await timers()).toBeUndefined();
  });

  it("tells of the breaker, of a run that overspent, and once of a spent budget", async () => {
    const { ask, scope, db, send, texts } = await listen({ budgets: { runs_per_hour: 4 } });
    for (const [unit, cost] of [null, 11, 1, 1].entries()) {
      await settleAttempt(scope, db, (await ask(unit + 1)).run_id, { outcome: "failed", cost });
    }
    await ask(5);
    await ask(6);
    await send();

    expect(texts).toEqual([
      "A run for unit #2 cost $11.00, though it was allowed $10.00.",
      expect.stringContaining("The breaker opened"),
      expect.stringContaining("Unit #5 waits. The budget of 4 agent runs an hour is used up."),
    ]);
  });
});

describe("users' text", () => {
  const LOUD = "@everyone <!channel> <@U1> ```\n# big [x](https://example.org) a&b";
  const bodyOf = (format: AlertFormat, message = LOUD): Tree =>
    alertBody(question(message), "a/b", { format, url: "https://example.com/x?chat_id=-100" });

  it.each(["slack", "discord", "telegram"] as const)("can't mention or link in %s", (format) => {
    const { text, content = text } = bodyOf(format);

    expect(content).not.toMatch(/@\w|\]\(|:\/\/example\.org|^#/m);
    expect(content).toMatch(/\nhttps:\/\/example\.com\/a\/b\/issues\/4$/);
  });

  it("is escaped for Slack, with formatting off", () => {
    expect(bodyOf("slack")).toMatchObject({
      text: expect.not.stringMatching(/[<>]|&b/),
      mrkdwn: false,
    });
  });

  it("stays in its code block for Discord, and within its limit", () => {
    const { content, allowed_mentions } = bodyOf("discord");

    expect(content.match(/`+/g)).toEqual(["```", "```"]);
    expect(allowed_mentions).toEqual({ parse: [] });
    expect(bodyOf("discord", "😀".repeat(5000)).content.length).toBeLessThan(2000);
  });

  it("is preformatted for Telegram, with no parse mode", () => {
    const { text, entities, ...rest } = bodyOf("telegram", "😀 *a*");
    const [{ offset, length }] = entities;

    expect(text.slice(offset, offset + length)).toBe("😀 *a*");
    expect(rest).toEqual({ chat_id: "-100", link_preview_options: { is_disabled: true } });
  });
});

describe("PROOFGATE_ALERT_URL", () => {
  const read = (PROOFGATE_ALERT_URL: string, PROOFGATE_ALERT_FORMAT = "") =>
    readServerSettings({ PROOFGATE_ALERT_URL, PROOFGATE_ALERT_FORMAT }, {}).alertWebhook;

  it.each([
    ["/services/T0/B0/x", "", "slack"],
    ["/api/webhooks/1/x?thread_id=2", "", "discord"],
    ["/api/webhooks/1/x/slack", "", "slack"],
    ["/bot1:x/sendMessage?chat_id=@ops", "", "telegram"],
    ["/relay", "Discord", "discord"],
  ])("with the path %s and the format %j is for %s", (path, named, format) => {
    expect(read(`https://example.com${path}`, named)?.format).toBe(format);
  });

  it.each([
    [`example.com/${SECRET}`, "must be a webhook's address"],
    [`https://a:${SECRET}@example.com/`, "no user name"],
    [`https://example.com/bot${SECRET}/sendMessage`, "must name a Telegram chat"],
  ])("%s is refused, and not repeated", (url, words) => {
    expect(() => read(url)).toThrow(words);
    expect(() => read(url)).not.toThrow(SECRET);
  });
});
