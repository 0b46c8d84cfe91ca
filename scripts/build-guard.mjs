// Bundles the `proofgate-guard` bin into one CommonJS file. src/guard/bin/launch.ts says why the
// hook and the configuration's parser are held in it as text.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";

const BIN = "dist/proofgate-guard.cjs";
const PACKING = { params: { [constants.BROTLI_PARAM_QUALITY]: 7 } };

/** zod's messages in other languages are a third of the parser, and are never shown. */
const englishOnly = {
  name: "english-only",
  setup(bundler) {
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

/** Most calls need no minimatch, so it is set up on first use. */
const lazyMinimatch = {
  name: "lazy-minimatch",
  setup(bundler) {
    bundler.onResolve({ filter: /^minimatch$/ }, ({ namespace, path }) =>
      namespace === "lazy" ? undefined : { path, namespace: "lazy" },
    );
    bundler.onLoad({ filter: /^/, namespace: "lazy" }, () => ({
      resolveDir: ".",
      contents: `
        export const braceExpand = (...args) => require("minimatch").braceExpand(...args);
        export function Minimatch(...args) { return new (require("minimatch").Minimatch)(...args); }`,
    }));
  },
};

async function bundle(entry, define = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    logLevel: "warning",
    write: false,
    define,
    plugins: [englishOnly, lazyMinimatch],
  });
  // esbuild leaves regular expressions as written, and the launcher reads a byte as a character.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped);
}

const [hook, parser] = await Promise.all(
  ["src/guard/bin/hook.ts", "src/guard/policy/parse.ts"].map(
    async (entry) => `(function (module, require) {${await bundle(entry)}\n})`,
  ),
);
const id = createHash("sha256").update(hook).update(parser).digest("hex").slice(0, 16);
const launcher = await bundle("src/guard/bin/launch.ts", {
  BUILD: JSON.stringify(id),
  HOOK_BYTES: String(hook.length),
});
const lines = [
  "#!/usr/bin/env node",
  // `require("node:fs")` reads every export, and so loads Node's streams. This does not.
  `/* eslint-disable */ (function (require) {${launcher}})(process.getBuiltinModule ?? require);`,
  ...[hook, parser].map((source) => `//${brotliCompressSync(source, PACKING).toString("base64")}`),
];

// An agent may be calling the bin at this moment.
const draft = `${BIN}.${process.pid}`;
mkdirSync("dist", { recursive: true });
writeFileSync(draft, `${lines.join("\n")}\n`, { mode: 0o755 });
renameSync(draft, BIN);

for (const name of readdirSync("dist")) {
  if (name.endsWith(".cache") && !name.includes(id)) {
    rmSync(`dist/${name}`, { force: true });
  }
}

// Its first call leaves the code cache, which a user of a read-only install could not write. The
// cache holds what that call ran, so it is a whole one, with a configuration.
const project = mkdtempSync(join(tmpdir(), "proofgate-build-"));
try {
  mkdirSync(join(project, ".github"));
  const config = 'guard: { presets: git, deny: ["Bash(make:*)", "Read(private)"] }';
  writeFileSync(join(project, ".github/proofgate.yml"), config);
  spawnSync(process.execPath, [BIN], {
    stdio: ["pipe", "ignore", "inherit"],
    env: { HOME: join(project, "home") },
    input: JSON.stringify({ cwd: project, tool_name: "Bash", tool_input: { command: "git log" } }),
  });
} finally {
  rmSync(project, { recursive: true, force: true });
}
