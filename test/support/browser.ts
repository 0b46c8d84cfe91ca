import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import axe from "axe-core";
import { chromium, type Page } from "playwright-core";
import { afterAll } from "vitest";

const run = promisify(execFile);

const NAMES = ["chromium", "google-chrome", "google-chrome-stable", "chromium-browser"];

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const places = [process.env.CHROME_BIN, ...onPath, chromium.executablePath()];
  return places.find((place) => place && existsSync(place));
}

async function installChromium() {
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" }, maxBuffer: 1e8 };
  // Ubuntu has that file too, but its package only points to a snap.
  const isDebian = existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");
  if (isDebian && process.getuid?.() === 0) {
    await run("apt-get", ["update"], options);
    await run("apt-get", ["install", "--yes", "--no-install-recommends", "chromium"], options);
    return;
  }
  const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core"));
  await run(
    process.execPath,
    [join(playwright, "cli.js"), "install", "--no-shell", "chromium"],
    options,
  );
}

/** A real Chromium, installed if there is none. Call it at the top of a test file. */
export async function startBrowser() {
  if (findChromium() === undefined) {
    await installChromium().catch((cause) => {
      throw new Error("Chromium could not be installed. Install it, or set CHROME_BIN.", { cause });
    });
  }
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-gpu"],
  });
  afterAll(() => browser.close());
  return browser;
}

/** The serious and critical faults that axe finds, by all its rules or by those named. */
export async function accessibilityFaults(page: Page, only?: string[]) {
  if (await page.evaluate("typeof axe === 'undefined'")) {
    await page.evaluate(axe.source);
  }
  const options = JSON.stringify({ runOnly: only, preload: false, resultTypes: ["violations"] });
  const violations = await page.evaluate<axe.Result[]>(
    `axe.run(${options}).then((results) => results.violations)`,
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
}
