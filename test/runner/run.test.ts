import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { digestOf, sha256 } from "../../src/model/digest.js";
import { manifestSchema } from "../../src/model/manifest.js";
import { RUNNER_VERSION } from "../../src/runner/tools.js";
import {
  folderWith,
  GITHUB_TOKEN,
  git,
  planOf,
  repositoryWith,
  runIn,
  stillRunning,
  writeFiles,
} from "./support.js";

const PASSING_REPORT = '<testsuite><testcase name="old"/></testsuite>';
const junit = (path: string) => [{ path, format: "junit" }];
const onLinux = it.runIf(process.platform === "linux");

describe("hollow evidence never passes", () => {
  const outside = folderWith({ "real.txt": "content" });
  const committed = { "kept.txt": "content", "dir/.gitkeep": "", "old/a.xml": PASSING_REPORT };

  it.each([
    ["a missing artifact", "true", ["out.txt"], ["artifact_missing"]],
    ["a glob that matches nothing", "true", ["dir/*"], ["artifact_missing"]],
    ["an empty file", "touch out.txt", ["out.txt"], ["artifact_empty"]],
    ["a file of white space", "echo > out.txt", ["out.txt"], ["artifact_empty"]],
    [
      "a byte order mark alone",
      String.raw`printf '\xff\xfe\r\0\n\0' > o`,
      ["o"],
      ["artifact_empty"],
    ],
    ["an empty folder", "mkdir -p build/deep", ["build/"], ["artifact_empty"]],
    ["a committed file", "true", ["kept.txt"], ["artifact_not_fresh"]],
    ["a committed file's new mode", "chmod +x kept.txt", ["kept.txt"], ["artifact_not_fresh"]],
    ["a stamp beside old files", "touch old/stamp", ["old"], ["artifact_empty"]],
    ["a stale report", "true", junit("old/a.xml"), ["artifact_not_fresh"]],
    [
      "a report of no test",
      "echo '<testsuites tests=\"9\"/>' > r.xml",
      junit("r.xml"),
      ["content_invalid"],
    ],
    [
      "an old report beside one of no test",
      "echo '<testsuites/>' > old/b.xml",
      junit("old/*.xml"),
      ["content_invalid"],
    ],
    [
      "a link out of the tree",
      `ln -s ${outside}/real.txt out.txt`,
      ["out.txt"],
      ["artifact_missing"],
    ],
    ["a path through such a link", `ln -s ${outside} out`, ["out/*.txt"], ["artifact_missing"]],
    [
      "a folder of such links",
      `mkdir out; ln -s ${outside}/real.txt out`,
      ["out"],
      ["artifact_empty"],
    ],
    ["a named pipe", "mkfifo out.txt", ["out.txt"], ["artifact_missing"]],
    [
      "a file promised for later",
      "(sleep 60; echo late > out.txt) &",
      ["out.txt"],
      ["artifact_missing"],
    ],
    ["a failing pipe", "false | cat", [], ["check_failed"]],
    ["a failure before the last line", "false\ntrue", [], ["check_failed"]],
    ["a signal", "kill -KILL $$", [], ["check_failed"]],
    ["an unknown command", "no-such-command", [], ["not_runnable"]],
    ["no check at all", null, [], ["not_runnable"]],
  ])("%s", async (_, check_method, artifacts_expected, codes) => {
    const run = await runIn(folderWith(committed), planOf([{ check_method, artifacts_expected }]));

    expect(run.codes).toEqual([codes]);
    expect(run.status).not.toBe("PASS");
  });

  it("does not credit a check with what setup or an earlier check wrote", async () => {
    const plan = planOf(
      [
        { check_method: "echo a > a", artifacts_expected: ["a"] },
        { artifacts_expected: ["a", "b"] },
      ],
      { setup: "echo b > b" },
    );

    expect((await runIn(folderWith(), plan)).codes).toEqual([
      [],
      ["artifact_not_fresh", "artifact_not_fresh"],
    ]);
  });
});

describe("honest evidence passes", () => {
  it.each([
    ["a silent check", "true", []],
    ["the same bytes written again", "printf content > kept.txt", ["kept.txt"]],
    ["a file that may exist", "true", [{ path: "kept.txt", allow_existing: true }]],
    ["a file of zeros", "head -c 10 /dev/zero > out", ["out"]],
    ["brackets in a name", "echo x > '[id].html'", ["./[id].html"]],
    ["a deep glob with braces", "mkdir -p a/b/c; echo x > a/b/c/d.js", ["a/**/*.{js,css}"]],
    [
      "a link inside the tree",
      "mkdir v1; echo x > v1/a; ln -s v1 latest; ln -s .. v1/up",
      ["latest/"],
    ],
    ["output by device name", "echo x > /dev/stderr; echo y > /dev/stdout", []],
    ["a check that reads its input", "cat", []],
  ])("%s", async (_, check_method, artifacts_expected) => {
    const work = folderWith({ "kept.txt": "content" });

    expect((await runIn(work, planOf([{ check_method, artifacts_expected }]))).codes).toEqual([[]]);
  });
});

describe("processes", () => {
  const children = `
    sleep 300 & echo $! >> pids
    setsid sleep 300 & echo $! >> pids
    (setsid sleep 300 > /dev/null 2>&1 19>&- & echo $! >> pids)
    (setsid env -i sleep 300 > /dev/null 2>&1 & echo $! >> pids)
    (trap '' TERM; exec sleep 300) & echo $! >> pids
    touch ready`;

  onLinux("ends a check that hangs, and its children", async () => {
    const work = folderWith({ pids: "" });
    const check = { check_method: `${children}; sleep 300`, timebox_minutes: 0.05 };

    const run = await runIn(work, planOf([check, {}]));

    expect(run.codes).toEqual([["timeout"], []]);
    expect(stillRunning(join(work, "pids"))).toEqual([]);
  });

  onLinux("ends what a passing check left running", async () => {
    const work = folderWith();

    expect((await runIn(work, planOf([{ check_method: children }]))).status).toBe("PASS");
    expect(stillRunning(join(work, "pids"))).toEqual([]);
  });

  onLinux("ends the check when the run is interrupted, and starts no other", async () => {
    const work = folderWith();
    const controller = new AbortController();
    const plan = planOf([{ check_method: `${children}; wait` }, { check_method: "touch second" }]);

    const running = runIn(work, plan, { signal: controller.signal });
    await vi.waitUntil(() => existsSync(join(work, "ready")), { timeout: 60_000 });
    controller.abort();

    expect((await running).codes).toEqual([["check_failed"], ["not_runnable"]]);
    expect(stillRunning(join(work, "pids"))).toEqual([]);
    expect(existsSync(join(work, "second"))).toBe(false);
  });

  onLinux(
    "runs setup once, and keeps its server until the project's checks have ended",
    async () => {
      const work = folderWith();
      const check = { check_method: 'test "$(wc -l < pids)" = 1; kill -0 "$(cat pids)"' };

      const run = await runIn(
        work,
        planOf([check, check], { setup: "sleep 300 & echo $! >> pids" }),
      );

      expect(run.codes).toEqual([[], []]);
      expect(stillRunning(join(work, "pids"))).toEqual([]);
    },
  );

  it("runs no check after a failed setup, and gives each the setup's log", async () => {
    const work = folderWith();
    const check = { check_method: "touch ran", artifacts_expected: ["ran"] };

    const run = await runIn(work, planOf([check, check], { setup: "echo no lockfile; exit 3" }));

    expect(run.codes).toEqual([["not_runnable"], ["not_runnable"]]);
    expect(run.logs[1]).toMatch(/no lockfile.*setup failed \(exit code 3\)/s);
    expect(existsSync(join(work, "ran"))).toBe(false);
  });

  it("says so when there is no bash", async () => {
    const run = await runIn(folderWith(), planOf([{}]), { env: { PATH: folderWith() } });

    expect(run.results[0]?.reasons).toEqual([
      { code: "not_runnable", message: expect.stringContaining("Checks need bash") },
    ]);
  });

  it("keeps secrets out of the logs and the manifest", async () => {
    const report = `<testsuite><testcase name="$DEPLOY_KEY"><failure message="${GITHUB_TOKEN}"/></testcase></testsuite>`;
    const check = {
      check_method: `echo "$DEPLOY_KEY"; echo "$DEPLOY_KEY" | base64; tee r.xml <<END\n${report}\nEND`,
      artifacts_expected: junit("r.xml"),
    };
    const env = { ...process.env, DEPLOY_KEY: "correct horse" };

    const run = await runIn(folderWith(), planOf([check]), { env });

    expect(run.logs[0]).toMatch(/^\[redacted]\n\[redacted]/);
    expect(run.logs[0] + JSON.stringify(run.manifest)).not.toMatch(/horse|ghp_/);
  });
});

describe("http checks", () => {
  it("judges the status, the text, the time and a refused connection", async () => {
    const server = createServer((request, response) => {
      if (request.url === "/moved") {
        response.writeHead(301, { location: "/" }).end();
      } else if (request.url !== "/slow") {
        response.writeHead(request.url === "/" ? 200 : 503).end("all is well");
      }
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close().closeAllConnections());
    const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const plan = planOf([
      { check_method: { http: `${root}/moved`, contains: "is well" } },
      { check_method: { http: `${root}/moved`, status: 301 } },
      { check_method: { http: root, contains: "absent" } },
      { check_method: { http: `${root}/down` } },
      { check_method: { http: `${root}/slow` }, timebox_minutes: 0.005 },
    ]);

    const run = await runIn(folderWith(), plan);
    server.close().closeAllConnections();
    const refused = await runIn(folderWith(), planOf([{ check_method: { http: root } }]));

    expect(run.codes).toEqual([[], [], ["check_failed"], ["check_failed"], ["timeout"]]);
    expect(run.logs[3]).toContain("503");
    expect(refused.results[0]?.reasons[0]?.message).toMatch(/^The request to .* failed \(.+\)\.$/);
  });
});

describe("the manifest", () => {
  it("states the real commit, the plan, and the digests of logs, inputs and artifacts", async () => {
    const work = repositoryWith({ "src/a.md": "a", "docs/run.md": "how", "other.txt": "b" });
    const check = {
      check_method:
        "mkdir build; printf 1 > build/b; printf 22 > build/a; seq 3 > t.csv; echo done",
      artifacts_expected: ["build/", "t.csv", { path: "extra", optional: true }],
      inputs: ["src/**"],
      runbook_refs: ["docs/run.md#restart", "docs/gone.md", "https://example.com/runbook"],
    };
    const plan = planOf([check], { prerequisites: ["src/", "data/in.csv", "The VPN is up."] });

    const run = await runIn(work, plan, { attempt: 2 });

    const manifest = manifestSchema.parse(JSON.parse(readFileSync(run.manifestPath, "utf8")));
    expect(manifest).toEqual(run.manifest);
    expect(manifest.subject[0].digest).toEqual({
      gitCommit: git(work, "rev-parse", "HEAD"),
      gitTree: git(work, "rev-parse", "HEAD^{tree}"),
    });
    expect(manifest.predicate).toMatchObject({
      attempt: 2,
      plan_digest: digestOf(plan),
      dirty: false,
    });
    expect(manifest.predicate.observations[0]).toMatchObject({
      log: { path: "logs/check-0.log", bytes: 5, sha256: sha256("done\n") },
      inputs: { files: 1, sha256: sha256(`${sha256("a")}  src/a.md\n`) },
      missing_runbooks: ["docs/gone.md"],
      missing_prerequisites: ["data/in.csv"],
    });
    const listing = `${sha256("22")}  build/a\n${sha256("1")}  build/b\n`;
    expect(run.results[0]?.artifacts).toEqual([
      { path: "build", bytes: 3, files: 2, rows: null, sha256: sha256(listing) },
      { path: "t.csv", bytes: 6, files: null, rows: 2, sha256: sha256("1\n2\n3\n") },
    ]);
    expect(run.codes).toEqual([
      ["optional_artifact_missing", "runbook_missing", "prerequisite_missing"],
    ]);
  });

  it("counts the tests that a check prints, and names a link that leaves the tree", async () => {
    const outside = folderWith({ "a.txt": "x" });
    const plan = planOf([
      { check_method: "echo '# pass 2' >&2", min_tests: 2 },
      {
        check_method: `ln -s ${outside} out; mkdir in; ln -s ${outside}/a.txt in/a.txt`,
        artifacts_expected: ["out/*.txt", "in", "none"],
      },
    ]);

    const { results } = await runIn(repositoryWith(), plan);

    expect(results[0]).toMatchObject({ status: "PASS", tests: { passed: 2 } });
    expect(results[1]?.reasons.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^out is a link that leaves the work tree/),
      "The check did not produce none.",
      expect.stringContaining("in/a.txt is a link that leaves the work tree"),
    ]);
  });

  it("marks a tree that differs from its commit", async () => {
    const work = repositoryWith();
    writeFiles(work, { "new.txt": "x" });

    expect((await runIn(work, planOf([{}]))).manifest.predicate.dirty).toBe(true);
  });

  it("lists a glob of very many files as one entry", async () => {
    const check = {
      check_method: "for n in {1..1001}; do echo > $n.txt x; done",
      artifacts_expected: ["*.txt"],
    };

    const run = await runIn(folderWith(), planOf([check]));

    expect(run.results[0]?.artifacts).toMatchObject([{ path: "*.txt", files: 1001, bytes: 2002 }]);
  });

  it("names the package's version", () => {
    expect(RUNNER_VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  });
});
