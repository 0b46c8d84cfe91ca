import { expect, test } from "vitest";
import { identify } from "../../src/github/sign-in/web-flow.js";
import { listen } from "../../src/web/listen.js";

test("a sign-in that can't reach GitHub says why", async () => {
  const { url, close } = await listen(() => {}, { host: "127.0.0.1", port: 0 });
  await close();
  const client = { id: "id", secret: "secret", apiUrl: url, webUrl: url };
  const attempt = { state: "state", verifier: "verifier", callbackUrl: url };

  await expect(identify(client, attempt, "code")).rejects.toThrow("ECONNREFUSED");
});
