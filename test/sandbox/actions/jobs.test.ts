import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { startFixture } from "./fixture.js";

const job = (steps, settings = "") => `
on: { workflow_dispatch: { inputs: { commit: } } }
jobs:
  only:
    runs-on: ubuntu-latest
    ${settings}
    steps:${steps}`;

/** Starts a child in a process group of its own, says where things are, and hangs. */
const HANG = `
      - run: |
          set -m
          sleep 600 &
          echo "pid=$! folder=$PWD;"
          wait`;

const WORKFLOWS = {
  flow: `
on: workflow_dispatch
env: { LEVEL: workflow }
jobs:
  first:
    runs-on: x
    outputs: { word: "\${{ steps.say.outputs.word }}" }
    steps:
      - uses: actions/setup-node@v6
      - id: say
        run: |
          printf 'word<<END\\nfox\\nEND\\n' >> "$GITHUB_OUTPUT"
          echo "LEVEL=file" >> "$GITHUB_ENV"
          echo "/opt/first" >> "$GITHUB_PATH"
          echo "## Summed up" >> "$GITHUB_STEP_SUMMARY"
          false | true
      - run: test "$LEVEL \${{ env.LEVEL }} \${PATH%%:*}" = "file file /opt/first"
      - { id: tolerated, shell: bash, run: false | true, continue-on-error: true }
      - { if: steps.tolerated.outcome == 'failure', run: exit 3 }
      - run: "true"
      - { if: failure(), run: "true" }
  dependent: { needs: first, runs-on: x, steps: [{ run: "true" }] }
  last:
    needs: first
    if: always() && vars.PROOFGATE_ACTOR == 'proofgate[bot]'
    runs-on: x
    steps: [{ run: 'test "\${{ needs.first.outputs.word }} $LEVEL" = "fox workflow"' }]`,
  commands: job(`
      - run: |
          word=secret
          echo "::add-mask::$word"; echo "a $word word"
          echo "::error file=a::first%0Asecond"
          echo "::stop-commands::pause"; echo "::error::inert"; echo "::pause::"
          echo "::warning::awake"`),
  environment: job(`
      - uses: actions/checkout@v7
      - { run: 'echo "script: [$PRIVATE_KEY] [$ACTIONS_RUNTIME_TOKEN] \${PWD##*/}"', working-directory: docs }
      - { uses: ./say, with: { given: "\${{ github.actor }}" } }`),
  secrets: job(`
      - run: echo "unasked [$MODEL_KEY]"
      - run: echo "asked [$KEY] \${#KEY} [$UNSET]"
        env: { KEY: "\${{ secrets.model_key }}", UNSET: "\${{ secrets.OTHER }}" }`),
  checkout: job(`
      - uses: actions/checkout@v7
        with: { path: full, fetch-depth: 0 }
      - uses: actions/checkout@v7
        with: { path: work, ref: "\${{ inputs.commit }}", persist-credentials: false }
      - uses: actions/checkout@v7
        with: { path: sparse, ref: main, sparse-checkout: docs }
      - run: |
          echo "full: $(git -C full rev-parse --is-shallow-repository) $(git -C full branch --show-current)"
          echo "work: $(git -C work rev-list --count HEAD) $(cat work/forked.txt)"
          echo "sparse:" $(cd sparse; echo */)
          echo "credentials:" $(grep -l extraheader */.git/config)
          GIT_TERMINAL_PROMPT=0 git -C work -c credential.helper= fetch origin || echo "fetch:" refused`),
  remote: job(" [{ uses: other/thing@v1 }]"),
  matrix: job(" [{ run: 'true' }]", "strategy: { matrix: { a: [1] } }"),
  unreadable: job(" [{ uses: actions/checkout@v7 }]", "permissions: {}"),
  uncheckedOut: job(" [{ uses: ./say }]"),
  nowhere: job(" [{ run: 'true', working-directory: absent }]"),
  slowStep: job(" [{ run: sleep 600, timeout-minutes: 0.002 }]"),
  slowJob: job(" [{ run: sleep 600 }]", "timeout-minutes: 0.002"),
  hang: job(`${HANG}\n      - run: "true"\n      - { if: always(), run: "true" }`),
  daemon: job(`\n      - run: sleep 600 >/dev/null 2>&1 & echo "pid=$! folder=$PWD;"`),
};

const FILES = {
  "say/action.yml": `
inputs: { given: {}, left-out: { default: "\${{ github.ref_name }}" } }
runs: { using: node24, main: main.mjs }`,
  "say/main.mjs": `const { env } = process;
console.log("action:", env.INPUT_GIVEN, env["INPUT_LEFT-OUT"], env.ACTIONS_RUNTIME_TOKEN);`,
};

let github: Awaited<ReturnType<typeof startFixture>>;

beforeAll(async () => {
  github = await startFixture(WORKFLOWS, FILES);
});
afterAll(() => github.sandbox.close());

const conclusions = (items) => items.map(({ conclusion }) => conclusion).join(" ");

test("steps and jobs follow their conditions, and hand values on", async () => {
  const { run, jobs, page } = await github.finish("flow");
  expect(conclusions(jobs[0].steps)).toBe(
    "success success success success success failure skipped success",
  );
  expect(conclusions([...jobs, run])).toBe("failure skipped success failure");
  expect(page).toContain("Process completed with exit code 3.");
  expect(page).toContain("<h2>Summed up</h2>");
  expect(page).toContain("does not run actions/setup-node@v6");
  expect(github.contract.violations).toEqual([]);
});

test("workflow commands are obeyed, except while stopped", async () => {
  const { page } = await github.finish("commands");
  expect(page).toContain('"output">a *** word<');
  expect(page).toContain('"error">first\nsecond<');
  expect(page).toContain('"output">::error::inert<');
  expect(page).toContain('"warning">awake<');
});

test("a step gets none of the App's credentials, and only an action gets the runtime token", async () => {
  vi.stubEnv("PRIVATE_KEY", "of the App");
  const { page } = await github.finish("environment");
  vi.unstubAllEnvs();
  expect(page).toContain("script: [] [] docs");
  expect(page).toContain("action: author main ***");
});

test("a secret reaches only the step that names it, and is never shown", async () => {
  const body = JSON.stringify({ value: "plain words" });
  await fetch(`${github.sandbox.api}/_sandbox/secrets/model_key`, { method: "PUT", body });

  const { page } = await github.finish("secrets");
  const listed = await github.get("/actions/secrets");

  expect(page).toContain("unasked []");
  expect(page).toContain("asked [***] 11 []");
  expect(listed.secrets.map(({ name }) => name)).toEqual(["MODEL_KEY"]);
  expect(page + JSON.stringify(listed)).not.toContain("plain words");
  expect((await github.call("DELETE", "/actions/secrets/MODEL_KEY")).status).toBe(204);
  expect((await github.get("/actions/secrets")).total_count).toBe(0);
  expect(github.contract.violations).toEqual([]);
});

test("checkout reaches a fork's commit, and honours its inputs", async () => {
  const as = "outsider";
  const { body: fork } = await github.call("POST", "/forks", {}, { as });
  const commit = await github.commitFile("idea", "forked.txt", "from the fork", as, fork.full_name);
  await github.call(
    "POST",
    "/pulls",
    { title: "Idea", head: "outsider:idea", base: "main" },
    { as },
  );
  const { page } = await github.finish("checkout", { commit });
  expect(page).toContain(">full: false main<");
  expect(page).toContain(">work: 1 from the fork<");
  expect(page).toContain(">sparse: docs/<");
  expect(page).toContain(">credentials: full/.git/config sparse/.git/config<");
  expect(page).toContain(">fetch: refused<");
});

test.each([
  ["remote", "failure", "cannot download other/thing@v1"],
  ["matrix", "failure", "cannot run a job that has"],
  ["unreadable", "failure", "contents: read"],
  ["uncheckedOut", "failure", "Check out the repository first"],
  ["nowhere", "failure", "Could not start"],
  ["slowStep", "failure", "The step has exceeded"],
  ["slowJob", "cancelled", "The job has exceeded"],
])("the %s workflow ends in %s, and says why", async (name, conclusion, cause) => {
  const { run, page } = await github.finish(name);
  expect(run.conclusion).toBe(conclusion);
  expect(page).toContain(cause);
});

describe("nothing is left", () => {
  const TRACES = /pid=(\d+) folder=([^;]+);/;

  async function tracesOf(fixture, path) {
    await expect.poll(() => fixture.page(path), { timeout: 60_000 }).toMatch(TRACES);
    const [, pid, folder] = TRACES.exec(await fixture.page(path));
    return { pid, folder };
  }

  async function expectGone({ pid, folder }) {
    expect(existsSync(folder)).toBe(false);
    // An orphan stays a zombie where nothing reaps it.
    const state = () => spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout;
    await expect.poll(state, { timeout: 60_000 }).toMatch(/^(Z.*)?\s*$/);
  }

  test("after a cancellation, which lets `always()` run", async () => {
    const path = await github.dispatch("hang");
    const traces = await tracesOf(github, path);
    await github.call("POST", `${path}/cancel`);
    await github.sandbox.settle();
    const { jobs } = await github.get(`${path}/jobs`);
    expect(conclusions(jobs[0].steps)).toBe("success cancelled skipped success");
    await expectGone(traces);
  });

  test.runIf(process.platform === "linux")("after a job that starts a daemon", async () => {
    await expectGone(await tracesOf(github, (await github.finish("daemon")).path));
  });

  test("after the sandbox closes", async () => {
    const other = await startFixture({ hang: WORKFLOWS.hang });
    const traces = await tracesOf(other, await other.dispatch("hang"));
    await other.sandbox.close();
    await expectGone(traces);
  });
});
