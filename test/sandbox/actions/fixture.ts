import { startSandbox } from "../../../src/sandbox/sandbox.js";
import { createContract } from "../../support/contract.js";

/** A sandbox over the example, with these workflows (by file name) and other files. */
export async function startFixture(workflows, files = {}) {
  const contract = createContract();
  const webhooks = [];
  const sandbox = await startSandbox({
    source: "examples/ops-wiki",
    files: {
      ...files,
      ...Object.fromEntries(
        Object.entries(workflows).map(([name, text]) => [`.github/workflows/${name}.yml`, text]),
      ),
    },
    permissions: { actions: "write" },
    events: ["workflow_run"],
    observe: (exchange) => {
      contract.observe(exchange);
      if (exchange.kind === "webhook") {
        webhooks.push(exchange.payload);
      }
    },
  });

  async function call(method, path, body, { as = "author", headers = {} } = {}) {
    const response = await fetch(`${sandbox.api}/repos/${sandbox.repo}${path}`, {
      method,
      headers: { authorization: `token ${as}`, ...headers },
      body: body && JSON.stringify(body),
      redirect: "manual",
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  }

  const get = async (path) => (await call("GET", path)).body;

  /** Dispatches a workflow, and gives the run's path under the repository. */
  async function dispatch(name, inputs = {}) {
    const request = { ref: "main", inputs, return_run_details: true };
    const { body } = await call("POST", `/actions/workflows/${name}.yml/dispatches`, request);
    if (body.workflow_run_id === undefined) {
      throw new Error(body.message);
    }
    return `/actions/runs/${body.workflow_run_id}`;
  }

  async function finish(name, inputs = {}) {
    const path = await dispatch(name, inputs);
    await sandbox.settle();
    return {
      path,
      run: await get(path),
      jobs: (await get(`${path}/jobs`)).jobs,
      page: await page(path),
    };
  }

  /** Commits a file to a new branch, of the repository or of a person's fork. */
  async function commitFile(branch, path, content, as = "author", repo = sandbox.repo) {
    const send = async (method, route, body) => {
      const headers = { authorization: `token ${as}` };
      const url = `${sandbox.api}/repos/${repo}${route}`;
      return (await fetch(url, { method, headers, body: JSON.stringify(body) })).json();
    };
    const { sha } = await get("/commits/main");
    await send("POST", "/git/refs", { ref: `refs/heads/${branch}`, sha });
    const file = { branch, message: `Add ${path}`, content: btoa(content) };
    return (await send("PUT", `/contents/${path}`, file)).commit.sha;
  }

  const page = async (path) => (await fetch(`${sandbox.web}/${sandbox.repo}${path}`)).text();
  const advance = (seconds) =>
    fetch(`${sandbox.api}/_sandbox/clock`, {
      method: "POST",
      body: JSON.stringify({ advance_seconds: seconds }),
    });

  return { sandbox, contract, webhooks, call, get, dispatch, finish, commitFile, page, advance };
}
