import { chmodSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commit, folderWith, git, planOf, repositoryWith, runIn, writeFiles } from "./support.js";

/** A trusted checkout that has moved on since the base commit, and a changed clone of that commit. */
function checkouts(change: (work: string) => void) {
  const trusted = repositoryWith({
    "judge/a": "base-a ",
    "judge/b": "base-b ",
    "lint/c": "base-c ",
  });
  writeFiles(trusted, { "judge/run": "true" });
  chmodSync(join(trusted, "judge/run"), 0o755);
  const pin_commit = commit(trusted);
  const work = folderWith();
  git(work, "clone", "-q", trusted, ".");
  change(work);
  commit(work);
  writeFiles(trusted, { "judge/a": "later " });
  commit(trusted);
  return { trusted, work, pin_commit };
}

describe("pin", () => {
  it("gives setup every pin, and each check exactly its own", async () => {
    const { trusted, work, pin_commit } = checkouts((root) => {
      writeFiles(root, { "judge/a": "new-a ", "judge/added": "added ", "lint/c": "new-c " });
      rmSync(join(root, "judge/b"));
      chmodSync(join(root, "judge/run"), 0o644);
    });
    const show = "cat judge/[ab]* lint/c";
    const plan = planOf(
      [
        { check_method: `judge/run; ${show}`, pin: ["judge/**"] },
        { check_method: show, pin: ["lint/**"] },
        { check_method: show },
      ],
      { pin_commit, setup: `${show} > .git/setup-saw` },
    );

    const run = await runIn(work, plan, { trusted });

    expect(readFileSync(join(work, ".git/setup-saw"), "utf8")).toBe("base-a base-b base-c ");
    expect(run.logs).toEqual(["base-a base-b new-c ", "new-a added base-c ", "new-a added new-c "]);
    expect(git(work, "status", "--porcelain")).toBe("");
    expect(git(trusted, "status", "--porcelain")).toBe("");
  });

  it("undoes what setup or an earlier check did to a pinned file, and keeps what setup installed", async () => {
    const { trusted, work, pin_commit } = checkouts(() => undefined);
    const plan = planOf(
      [
        { check_method: "echo x > judge/b" },
        { check_method: "cat judge/{a,b,tool}", pin: ["judge"] },
      ],
      { pin_commit, setup: "echo x > judge/a; printf installed > judge/tool" },
    );

    expect((await runIn(work, plan, { trusted })).logs[1]).toBe("base-a base-b installed");
  });

  it.each([
    ["a file", "judge/a", "a"],
    ["a folder", "judge", "."],
  ])("never writes through a link that replaces %s", async (_, path, target) => {
    const outside = folderWith({ a: "outside" });
    const { trusted, work, pin_commit } = checkouts((root) => {
      rmSync(join(root, path), { recursive: true });
      symlinkSync(join(outside, target), join(root, path));
    });
    const plan = planOf([{ check_method: "cat judge/a", pin: ["judge/a", "judge/b"] }], {
      pin_commit,
    });

    expect((await runIn(work, plan, { trusted })).logs).toEqual(["base-a "]);
    expect(readdirSync(outside)).toEqual(["a"]);
    expect(readFileSync(join(outside, "a"), "utf8")).toBe("outside");
    expect(git(work, "status", "--porcelain")).toBe("");
  });

  it("restores nothing without a pin commit, and fails closed when that commit is not there", async () => {
    const { trusted, work } = checkouts((root) => writeFiles(root, { "judge/a": "new-a" }));
    const endpoints = [{ check_method: "cat judge/a", pin: ["judge/**"] }, {}];

    const unpinned = await runIn(work, planOf(endpoints), { trusted });
    const lost = await runIn(work, planOf(endpoints, { pin_commit: "d".repeat(40) }), { trusted });

    expect(unpinned.logs[0]).toBe("new-a");
    expect(lost.codes).toEqual([["not_runnable"], []]);
    expect(lost.results[0]?.reasons[0]?.message).toContain("has commit ddddddd");
  });
});
