import { randomBytes } from "node:crypto";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { sha256 } from "../../src/model/digest.js";
import { findMatches } from "../../src/runner/artifacts/find.js";
import { hashFiles } from "../../src/runner/artifacts/hash.js";
import { folderWith } from "./support.js";

const MB = 1024 * 1024;
const root = folderWith();

it.each([0, 1, 2 * MB - 1, 2 * MB, 2 * MB + 1, 7 * MB])("hashes %i bytes", async (bytes) => {
  const [content, spaces] = [
    randomBytes(bytes).fill("x", 0, Math.min(1, bytes)),
    Buffer.alloc(bytes, " "),
  ];
  writeFileSync(join(root, "content"), content);
  writeFileSync(join(root, "spaces"), spaces);
  expect(await hashFiles(root, ["content", "spaces"])).toEqual([
    { path: "content", bytes, sha256: sha256(content), blank: bytes === 0 },
    { path: "spaces", bytes, sha256: sha256(spaces), blank: true },
  ]);
});

it.each([
  ["efbbbfefbbbf0a", true],
  ["fffe0a00", true],
  ["0000feff0000000a", true],
  ["0000feff00000061", false],
  ["0000", false],
])("takes the bytes %s for blank: %s", async (hex, blank) => {
  writeFileSync(join(root, "marked"), Buffer.from(hex, "hex"));
  expect(await hashFiles(root, ["marked"])).toMatchObject([{ blank }]);
});

it.runIf(process.platform === "linux")("lists only the files of a folder that it can read", () => {
  const out = join(root, "out");
  mkdirSync(join(out, "inner"), { recursive: true });
  writeFileSync(join(out, "inner/file"), "one");
  writeFileSync(join(out, "odd-\ufffd"), "two");
  writeFileSync(Buffer.from(join(out, "latin-\xe9"), "latin1"), "three");
  symlinkSync("inner/file", join(out, "link"));
  symlinkSync("inner", join(out, "to-folder"));
  symlinkSync("nowhere", join(out, "broken"));
  symlinkSync(process.execPath, join(out, "outside"));
  const [match] = findMatches(root, "out");
  expect(match?.files).toEqual(["out/inner/file", "out/link", "out/odd-\ufffd"]);
});
