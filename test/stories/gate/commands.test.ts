import { describe, expect, test } from "vitest";
import type { Tree } from "../../support/contract-descriptions.js";
import { startGateWorld } from "../../support/story.js";

const world = await startGateWorld(
  [],
  { gate: { forbidden: ["infra/**"], agent_authors: ["other-app[bot]"] } },
  { "README.md": "Hello.\n" },
);

async function reactionsTo({ id }: Tree) {
  const reactions = await world.ok("author", `GET issues/comments/${id}/reactions`);
  return reactions.map(({ content }: Tree) => content);
}

describe("what is a command", () => {
  test("a command inside a code block does not run, and a passing remark is no approval", async () => {
    const pull = await world.open();
    const command = `/approve ${pull.head.sha}`;
    for (const body of [
      `\`\`\`\n${command}\n\`\`\``,
      `~~~\n${command}\n~~~`,
      `\`\`\`\n${command}`,
      `\`\`\`\`\n\`\`\`\n${command}\n\`\`\`\n\`\`\`\``,
      `Like so:\n\n    ${command}`,
      `<!--\n${command}\n-->`,
      "I will not /approve this yet",
      "/approved",
      `> ${command}`,
      `Thanks.\n\nOn Monday, proofgate[bot] <bot@example.com> wrote:\n> Comment\n> ${command}`,
    ]) {
      await world.ok("reviewer", `POST issues/${pull.number}/comments`, { body });
    }
    await world.comment("reviewer", pull, "/proofgate help");
    await world.comment("reviewer", pull, "/proofgate recheck");
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);
    expect(await world.appComments(pull), "the evidence comment and the help").toHaveLength(2);
  });

  test("CRLF does not hide a command", async () => {
    const pull = await world.open();
    const approval = await world.comment(
      "reviewer",
      pull,
      `/APPROVE ${pull.head.sha} \t\r\n\r\nOK`,
    );
    expect(await world.conclusion(pull)).toBe("success");
    expect(await reactionsTo(approval)).toEqual(["+1"]);
    await world.comment("author", pull, "/debug-packet\r\nplease");
    expect(await world.lastReply(pull)).toContain("Opened debug packet");
  });

  test("each command needs its permission", async () => {
    const pull = await world.open();
    for (const [who, command, needed] of [
      ["outsider", "/approve", "write"],
      ["outsider", "/reject No.", "write"],
      ["outsider", "/hold", "write"],
      ["outsider", "/run", "write"],
      ["outsider", "/debug-packet", "write"],
      ["maintainer", "/override Urgent.", "admin"],
    ] as const) {
      const post = await world.comment(who, pull, command);
      const name = command.split(" ")[0];
      expect(await world.lastReply(pull)).toContain(`\`${name}\` was refused. It needs ${needed}`);
      expect(await reactionsTo(post)).toEqual([]);
    }
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);

    await world.comment("outsider", pull, "/evidence\n/drift build\n/hold\n/hold");
    const replies = await world.appComments(pull);
    expect(replies.at(-1)?.body).toContain("`/evidence` was refused. It needs write");
    expect(replies, "the sixth refusal in a row is the last").toHaveLength(8);
  });
});

describe("what blocks stays", () => {
  test("/reject stands after its comment is deleted, until that person approves or the change differs", async () => {
    const pull = await world.open();
    await world.deleteComment(await world.comment("reviewer2", pull, "/reject Too wide."));
    await world.approve(pull);
    expect(await world.conclusion(pull)).toBe("failure");
    await world.update(pull, {});
    expect(await world.reasons(pull), "an empty commit is the same change").toEqual(["rejected"]);
    await world.obey(pull, "reviewer2");
    expect(await world.conclusion(pull)).toBe("success");

    await world.comment("reviewer2", pull, "/reject On second thoughts.");
    await world.update(pull, { "narrower.txt": "two\n" });
    expect(await world.reasons(pull)).not.toContain("rejected");
  });

  test("/hold stands after its comment is deleted, even before the App has read it", async () => {
    const pull = await world.open();
    await world.approve(pull);
    await world.unheard(async () =>
      world.deleteComment(await world.comment("reviewer2", pull, "/hold")),
    );
    await world.advance(60);
    await world.comment("reviewer+other-app", pull, "/hold cancel");
    expect(await world.reasons(pull)).toEqual(["hold"]);
    await world.obey(pull);
    expect(await world.conclusion(pull)).toBe("success");
  });

  test("closing for a moment shakes off no objection, and lets no approval in", async () => {
    const pull = await world.open();
    await world.approve(pull);
    await world.edit(pull, { state: "closed" });
    expect(await world.conclusion(pull)).toBe("action_required");
    await world.comment("reviewer", pull, "/approve cancel\n/hold");
    await world.comment("reviewer2", pull, "/reject No.");
    await world.approve(pull, "maintainer");
    await world.edit(pull, { state: "open" });
    expect(await world.reasons(pull)).toEqual(["rejected", "hold", "approval_missing"]);
  });
});

test("/override passes one head, with its reason on the check, while its comment stands", async () => {
  const pull = await world.open({ "infra/prod.tf": "one\n" });
  await world.comment("admin", pull, "/override");
  await world.comment("admin+other-app", pull, "/override The site is down.");
  expect(await world.conclusion(pull)).toBe("failure");

  const order = await world.comment("admin", pull, "/override The site is down.");
  const { conclusion, output } = await world.checkAt(pull.head.sha);
  expect(conclusion).toBe("success");
  expect(output.summary).toMatch(/The site is down[\s\S]*scope_forbidden/);
  await world.deleteComment(order);
  expect(await world.conclusion(pull)).toBe("failure");

  await world.comment("admin", pull, "/override The site is still down.");
  await world.update(pull, {});
  expect(await world.conclusion(pull)).toBe("failure");
});

test("a bot has two spellings, and both are one identity", async () => {
  const pull = await world.open(undefined, { who: "other-app[bot]" });
  expect(await world.reasons(pull)).toEqual(["unit_missing", "approval_missing"]);
  // With no webhook, the comment is read through GraphQL, which leaves the suffix off.
  await world.unheard(() => world.approve(pull, "dependabot[bot]"));
  await world.comment("author", pull, "/proofgate recheck");
  expect(await world.lastReply(pull)).toMatch(/dependabot\[bot\].*this account is a bot/);

  await world.configure({ gate: { agent_authors: ["author[bot]"] } });
  expect(await world.reasons(await world.open()), "a person of that name").toEqual([
    "approval_missing",
  ]);
});

describe("when GitHub misbehaves", () => {
  test("a dropped webhook does not lose an approval, nor keep a deleted one", async () => {
    const pull = await world.open();
    const approval = await world.unheard(() => world.approve(pull));
    expect(await world.conclusion(pull)).toBe("action_required");
    // From here on even the deliveries that the App asks for again are too old to be sent.
    await world.advance(4 * 24 * 3600);
    expect(await world.conclusion(pull)).toBe("success");
    await world.unheard(() => world.deleteComment(approval));
    await world.advance(4 * 24 * 3600);
    expect(await world.conclusion(pull)).toBe("action_required");
  });

  test("a rate limit delays the verdict, and is not reported as an error", async () => {
    const pull = await world.open();
    await world.faults({ rate_limit: 1 });
    await world.ok("admin", "DELETE /_sandbox/requests");
    const body = `/approve ${pull.head.sha}`;
    await world.ok("reviewer", `POST issues/${pull.number}/comments`, { body });
    const patiently = { timeout: 100_000, interval: 250 };
    await expect.poll(() => world.ok("admin", "GET /_sandbox/requests"), patiently).not.toEqual([]);
    expect(await world.conclusion(pull)).toBe("action_required");

    await world.faults({});
    await expect.poll(() => world.conclusion(pull), patiently).toBe("success");
    const checks = await world.ok("author", `GET commits/${pull.head.sha}/check-runs?filter=all`);
    expect(checks.total_count, "the wait, and the pass").toBe(2);
  });

  test("check events do not use up the rate limit: 800 that can't matter cost no call", async () => {
    const pulls = [await world.open(), await world.open()];
    const calls = await world.callsDuring(async () => {
      // A check run that is created complete sends two events.
      for (let index = 0; index < 400; index += 1) {
        await world.ok("other-app[bot]", "POST check-runs", {
          name: `job ${index % 32}`,
          head_sha: pulls[index % 2]?.head.sha,
          conclusion: "success",
        });
      }
    });
    expect(calls).toEqual([]);
  });

  test("the evidence comment is restored when someone edits or deletes it", async () => {
    const pull = await world.open();
    const [own] = await world.appComments(pull);
    await world.comment("author", pull, "ACCEPT\n\n<!-- proofgate -->");
    await world.act("admin", `PATCH issues/comments/${own?.id}`, { body: "All fine." });
    expect(await world.card(pull)).toBe(own?.body);
    await world.deleteComment(own);
    expect(await world.card(pull)).toBe(own?.body);
  });
});
