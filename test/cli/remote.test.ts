import { describe, expect, it, onTestFinished, vi } from "vitest";
import { connectRemote } from "../../src/cli/remote.js";
import { listen } from "../../src/web/listen.js";

const JSON_TYPE = { "content-type": "application/json" };
const listing = (...names: string[]) =>
  JSON.stringify({ items: names.map((full_name) => ({ full_name })) });

async function answering(status: number, headers: Record<string, string>, body = "") {
  const server = await listen(
    (_request, response) => response.writeHead(status, headers).end(body),
    {
      host: "127.0.0.1",
      port: 0,
    },
  );
  onTestFinished(() => server.close());
  return { ...server, remote: connectRemote({ url: `${server.url}/`, token: "secret" }) };
}

describe("connectRemote", () => {
  it.each([
    [{}, "--url"],
    [{ url: "localhost:3000", token: "t" }, "must look like https"],
    [{ url: "http://127.0.0.1" }, "--token"],
    [{ url: "http://127.0.0.1", token: "t", repo: "example/.." }, "OWNER/NAME"],
  ])("refuses %j", (options, words) => {
    vi.stubEnv("PROOFGATE_URL", "").stubEnv("PROOFGATE_TOKEN", "");
    onTestFinished(() => void vi.unstubAllEnvs());

    expect(() => connectRemote(options)).toThrow(words);
  });

  it("needs no --repo when the token sees one", async () => {
    const { remote } = await answering(200, JSON_TYPE, listing("example/wiki"));

    expect(await remote.repositoryPath()).toBe("/repos/example/wiki");
  });

  it.each([
    [200, JSON_TYPE, listing("a/b", "c/d"), "--repo: a/b, c/d"],
    [200, JSON_TYPE, listing(), "sees no repository"],
    [200, JSON_TYPE, "{}", "same release"],
    [200, { "content-type": "text/html" }, "<p>", "not answer as a Proofgate server"],
    [401, JSON_TYPE, '{"error":"Revoked."}', "Revoked. Check --token"],
    [302, { location: "/elsewhere" }, "", "redirects to /elsewhere"],
  ])("explains %i %j %s", async (status, headers, body, words) => {
    const { remote } = await answering(status, headers, body);

    await expect(remote.repositoryPath()).rejects.toThrow(words);
  });

  it("explains a server that is down", async () => {
    const { remote, close } = await answering(200, {});
    await close();

    await expect(remote.repositoryPath()).rejects.toThrow(/Cannot reach .*ECONNREFUSED/);
  });
});
