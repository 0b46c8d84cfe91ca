import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../../src/web/listen.js";
import { runCli } from "../support/cli.js";
import { folderWith } from "./folder.js";

test.each([
  ["index.md", "docs/index.md"],
  ["..", "."],
  ["#12", "#12"],
])("`why %s` in a subfolder asks about %s", async (typed, target) => {
  const root = folderWith({ "docs/index.md": "" });
  execFileSync("git", ["init", "--quiet"], { cwd: root });
  const asked: (string | null)[] = [];
  const { url, close } = await listen(
    (request, response) => {
      asked.push(new URL(request.url ?? "", url).searchParams.get("target"));
      response.writeHead(404).end();
    },
    { host: "127.0.0.1", port: 0 },
  );
  onTestFinished(close);

  const options = ["--url", url, "--token", "secret", "--repo", "example/wiki"];
  await runCli(["why", typed, ...options], { cwd: join(root, "docs") });

  expect(asked).toEqual([target]);
});
