import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, dirname, join, resolve } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { digestOf, sha256 } from "../../src/model/digest.js";
import { manifestSchema } from "../../src/model/manifest.js";
import { planInputs } from "../../src/model/plan.js";
import { findSecrets } from "../../src/model/secrets.js";
import { script, taskOf } from "../runner/agent/support.js";
import { folderWith, git, planOf, repositoryWith, stillRunning } from "../runner/support.js";

const bundle = join(folderWith(), "index.mjs");

beforeAll(() => {
  // The rest of the script copies the guard into the checkout.
  const [command] = JSON.parse(readFileSync("package.json", "utf8")).scripts.bundle.split(" && ");
  const PATH = [resolve("node_modules/.bin"), process.env.PATH].join(delimiter);
  execSync(command.replace("action/dist/index.mjs", bundle), { env: { ...process.env, PATH } });
});

/** Just enough of GitHub's artifact service to take one small upload. */
async function artifactService() {
  const upload = { name: "", zip: Buffer.alloc(0) };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    if (request.method === "PUT") {
      upload.zip = request.url?.includes("blockid=") ? body : upload.zip;
      response.writeHead(201).end();
      return;
    }
    upload.name = JSON.parse(String(body)).name;
    const signed_upload_url = `http://${request.headers.host}/account/container/blob?sig=1`;
    response.end(JSON.stringify({ ok: true, signed_upload_url, artifact_id: "7" }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { upload, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function startAction(work: string, env: Record<string, string>) {
  const { upload, url } = await artifactService();
  const temp = folderWith({ output: "", summary: "", env: "" });
  const claims = Buffer.from('{"scp":"Actions.Results:run:job"}').toString("base64url");
  const child = spawn(process.execPath, [bundle], {
    cwd: work,
    env: {
      PATH: process.env.PATH,
      ACTIONS_RESULTS_URL: url,
      ACTIONS_RUNTIME_TOKEN: `e30.${claims}.signature`,
      GITHUB_WORKSPACE: work,
      GITHUB_REPOSITORY: "example/site",
      GITHUB_RUN_ATTEMPT: "2",
      GITHUB_OUTPUT: join(temp, "output"),
      GITHUB_STEP_SUMMARY: join(temp, "summary"),
      GITHUB_ENV: join(temp, "env"),
      RUNNER_TEMP: temp,
      ...env,
    },
  });
  const done = Promise.all([once(child, "exit"), text(child.stdout)]).then(([[code], log]) => {
    const written = readFileSync(join(temp, "output"), "utf8").matchAll(/^(\w+)<<.*\n(.*)$/gm);
    const outputs = Object.fromEntries([...written].map(([, name, value]) => [name, value]));
    return { code, log, outputs, upload, summary: readFileSync(join(temp, "summary"), "utf8") };
  });
  return { child, done };
}

const runAction = async (work: string, env = {}) => (await startAction(work, env)).done;

describe("the bundled Action", () => {
  it("uploads the evidence of a failing plan, and keeps its checks away from the runner", async () => {
    const work = repositoryWith();
    const plan = planOf([
      { check_method: "env" },
      {
        check_method: String.raw`printf '::error::a\n  ::warning::b\rx\r::notice::c ##[error]d\nbroken link'; exit 1`,
      },
    ]);

    const run = await runAction(work, { INPUT_PLAN: planInputs(plan, "g").plan });

    const files = unzipSync(run.upload.zip);
    const manifest = manifestSchema.parse(JSON.parse(strFromU8(files["manifest.json"])));
    expect([run.code, run.outputs.status, run.upload.name]).toEqual([
      1,
      "FAIL",
      "proofgate-run-1-2",
    ]);
    expect(JSON.parse(readFileSync(run.outputs.manifest, "utf8"))).toEqual(manifest);
    expect(manifest.predicate).toMatchObject({ plan_digest: digestOf(plan), attempt: 2 });
    expect(manifest.subject[0].digest.gitCommit).toBe(git(work, "rev-parse", "HEAD"));
    for (const { log } of manifest.predicate.observations) {
      expect(sha256(files[log.path])).toBe(log.sha256);
    }
    const environment = strFromU8(files["logs/check-0.log"]);
    expect(environment).toContain("GITHUB_REPOSITORY=example/site");
    expect(environment).not.toMatch(/ACTIONS_|INPUT_|GITHUB_(OUTPUT|ENV|STEP_SUMMARY)/);
    expect(run.log.match(/^\s*::(error|warning|notice).*|##\[/gm)).toEqual([
      "::error::FAIL: check-1",
    ]);
    expect(run.summary).toMatch(/FAIL.*exit code 1.*broken link/s);
  });

  it("reads the repository's own file when it has no plan, and passes the step on WARN", async () => {
    const endpoints = [
      { endpoint_id: "weak", check_method: "touch out", artifacts_expected: ["out"] },
      { endpoint_id: "other", check_method: "exit 1" },
    ];
    const projects = [{ project_id: "site", vac_chains: [{ vac_id: "chain", endpoints }] }];
    const work = repositoryWith({
      ".github/proofgate.yml": JSON.stringify({ version: 1, projects }),
    });

    const run = await runAction(work, { INPUT_ENDPOINTS: "weak" });

    expect([run.code, run.outputs.status]).toEqual([0, "WARN"]);
    expect(Object.keys(unzipSync(run.upload.zip))).toEqual(["manifest.json", "logs/weak.log"]);
  });

  it("uploads an agent's change and succeeds however the agent ended, showing no key", async () => {
    copyFileSync("dist/proofgate-guard.cjs", join(dirname(bundle), "proofgate-guard.cjs"));
    const work = repositoryWith();
    const procedure = taskOf({ chain: script('echo new > made; echo "::error::$LLM"; exit 1') });
    const plan = planOf([], { commit: git(work, "rev-parse", "HEAD"), procedure });
    const env = { INPUT_PLAN: planInputs(plan, "g").plan, INPUT_KEYS: "LLM", LLM: "plain words" };

    const run = await runAction(work, env);

    const files = unzipSync(run.upload.zip);
    const { predicate } = manifestSchema.parse(JSON.parse(strFromU8(files["manifest.json"])));
    expect([run.code, predicate.plan_digest]).toEqual([0, digestOf(plan)]);
    expect(strFromU8(files[`contents/${sha256("new\n")}`])).toBe("new\n");
    expect(run.log).toContain("| ::error::[redacted]");
    expect(run.summary).toMatch(/exit code 1.*unknown/s);
  });

  it("says how to upload on Enterprise Server", async () => {
    const INPUT_PLAN = planInputs(planOf([{ check_method: "true" }]), "g").plan;

    const run = await runAction(repositoryWith(), {
      INPUT_PLAN,
      GITHUB_SERVER_URL: "http://127.0.0.1:9",
    });

    expect(run.log).toMatch(/::error::.*proofgate init --enterprise-server/);
  });

  it("fails with the cause when it has nothing to run", async () => {
    const run = await runAction(repositoryWith());

    expect([run.code, run.outputs.status]).toEqual([1, "FAIL"]);
    expect(run.log).toContain("::error::Found no .github/proofgate.yml");
  });

  it.runIf(process.platform === "linux")("ends its checks when the job is cancelled", async () => {
    const work = repositoryWith();
    const plan = planOf([
      { check_method: "setsid sleep 300 & echo $$ $! > pids; touch ready; wait" },
    ]);
    const { child, done } = await startAction(work, { INPUT_PLAN: planInputs(plan, "g").plan });

    await vi.waitUntil(() => existsSync(join(work, "ready")), { timeout: 60_000 });
    child.kill("SIGTERM");

    expect((await done).code).toBe(1);
    expect(stillRunning(join(work, "pids"))).toEqual([]);
  });

  it("holds nothing that the gate would take for a credential when a repository adds it", () => {
    for (const file of [bundle, "dist/proofgate-guard.cjs"]) {
      expect(findSecrets(readFileSync(file, "utf8"), { allow: [], patterns: [] })).toEqual([]);
    }
  });
});
