import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HOST_NAMES } from "../../src/guard/hosts/host.js";
import { withGuard, withoutGuard } from "../../src/guard/install/registration.js";
import { editSettings } from "../../src/guard/install/settings-file.js";
import { scratch } from "./scratch.js";

const install = (path, host, bin = "/opt/proofgate-guard.cjs") =>
  editSettings(path, (settings) => withGuard(settings, host, `node ${bin} --host ${host}`), false);

describe("a host's settings", () => {
  it.each(HOST_NAMES)("are as they were after %s's install, another and an uninstall", (host) => {
    const theirs = [{ hooks: [{ command: "lint" }] }];
    const hooks = { PreToolUse: theirs, BeforeTool: theirs, preToolUse: [{ command: "lint" }] };
    const settings = { version: 1, hooks, model: "größer" };
    const before = JSON.stringify(settings, null, "\t").replaceAll("\n", "\r\n");
    const path = `${scratch({ "settings.json": before }).root}/settings.json`;
    chmodSync(path, 0o666);

    expect([install(path, host).changed, install(path, host).changed]).toEqual([true, false]);
    const moved = install(path, host, "/usr/proofgate-guard.cjs").text;
    expect(moved).toContain(`/usr/proofgate-guard.cjs --host ${host}`);
    expect(moved).not.toContain("/opt/");
    editSettings(path, withoutGuard, false);
    expect(readFileSync(path, "utf8")).toBe(before);
    expect(statSync(path).mode & 0o777).toBe(0o666);
  });

  it.each(HOST_NAMES)("go again if %s had none", (host) => {
    const path = `${scratch().root}/new/settings.json`;
    expect(install(path, host).changed).toBe(true);
    editSettings(path, withoutGuard, false);
    expect(existsSync(path)).toBe(false);
  });

  it.each(['{"a": 1,}', "// mine\n{}", "[]", '{"hooks": []}', '{"hooks": {"Stop": 1}}'])(
    "are left untouched when they hold %j",
    (before) => {
      const path = `${scratch({ "settings.json": before }).root}/settings.json`;
      expect(() => install(path, "claude")).toThrow("is left untouched");
      expect(readFileSync(path, "utf8")).toBe(before);
    },
  );
});
