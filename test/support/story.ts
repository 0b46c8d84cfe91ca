import { afterEach, expect } from "vitest";
import type { Tree } from "./contract-descriptions.js";
import { CONFIG, configWith, type Files, startWorld, writeFiles } from "./world.js";

/**
 * A world for stories about the gate. After each test its pull requests are closed and the
 * configuration is put back, so that no story pays for judging those of another.
 */
export async function startGateWorld(endpoints: Tree[], settings: Tree, files: Files = {}) {
  const original = configWith(endpoints, settings);
  const world = await startWorld({ [CONFIG]: original, ...files });
  let branches = 0;
  let isReconfigured = false;

  /** A pull request from a new branch. Unless told otherwise, it adds one file. */
  function open(changes?: Files, options: Tree = {}) {
    branches += 1;
    const files = changes ?? { [`src/file-${branches}.txt`]: "one\n" };
    return world.openPull(`change-${branches}`, files, options);
  }

  const update = (pull: Tree, changes: Files, who?: string) =>
    world.push(pull.head.ref, changes, { who });

  /** Null takes the configuration away. */
  function configure(changed: Tree | null, withEndpoints = endpoints) {
    isReconfigured = true;
    const config = changed && configWith(withEndpoints, { ...settings, ...changed });
    return world.push("main", { [CONFIG]: config });
  }

  /** The reason codes in the evidence comment. */
  async function reasons(pull: Tree) {
    const [aboveThePacket = ""] = (await world.card(pull)).split("<details>");
    return [...aboveThePacket.matchAll(/^- `(\w+)`: /gm)].map(([, code]) => code);
  }

  const firstLine = async (pull: Tree) => (await world.card(pull)).split("\n")[0] ?? "";

  /** Comments the command that the first line asks for, to the letter. */
  async function obey(pull: Tree, who = "reviewer") {
    const line = await firstLine(pull);
    const command = /`(\/[^`]+)`/.exec(line)?.[1];
    expect(command, line).toBeDefined();
    return world.comment(who, pull, command ?? "");
  }

  const review = (who: string, { number }: Tree, event: string, fields: Tree = {}) =>
    world.act(who, `POST pulls/${number}/reviews`, { event, body: "Seen.", ...fields });

  const edit = ({ number }: Tree, fields: Tree) =>
    world.act("author", `PATCH pulls/${number}`, fields);

  const deleteComment = ({ id }: Tree) => world.act("admin", `DELETE issues/comments/${id}`);

  const stateOf = ({ number }: Tree) => world.ok("author", `GET pulls/${number}`);

  async function branchOff(name: string, from = "main") {
    await world.checkOut(from);
    return world.pushHead(name);
  }

  /** Commits on top of what is checked out, and pushes that to the outsider's fork. */
  async function pushToFork(branch: string, changes: Files) {
    const fork = await world.ok("outsider", "POST forks", {});
    writeFiles(world.clone, changes);
    await world.git("add", "--all");
    await world.git("commit", "--message", "Contribute");
    const address = world.rehearsal.remote
      .replace("author@", "outsider@")
      .replace(world.rehearsal.repo, fork.full_name);
    await world.git("push", "--force", address, `HEAD:refs/heads/${branch}`);
    await world.settle();
  }

  /** The App hears nothing of `action` until a sweep has the webhooks sent again. */
  async function unheard<Result>(action: () => Promise<Result>) {
    await world.faults({ drop_webhooks: 1 });
    const result = await action();
    await world.faults({});
    return result;
  }

  afterEach(async () => {
    await world.faults({});
    for (const { number } of await world.ok("author", "GET pulls?state=open")) {
      await world.ok("admin", `PATCH pulls/${number}`, { state: "closed" });
    }
    if (isReconfigured) {
      await world.push("main", { [CONFIG]: original });
      isReconfigured = false;
    }
  });

  return {
    ...world,
    open,
    update,
    configure,
    reasons,
    firstLine,
    obey,
    review,
    edit,
    deleteComment,
    stateOf,
    branchOff,
    pushToFork,
    unheard,
  };
}

/** The body of a complete unit, with these sections added. */
export function unitBody(sections: Record<string, string> = {}) {
  return Object.entries({
    Objective: "The greeting names the reader in every language that we ship.",
    "Next pointer": "Add the name to the greeting template.",
    ...sections,
  })
    .map(([name, text]) => `### ${name}\n\n${text}`)
    .join("\n\n");
}
