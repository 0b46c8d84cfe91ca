import { braceExpand } from "minimatch";
import type { Effect, Surroundings } from "../effects.js";
import { absolute } from "../paths/spelling.js";
import { addedLines, patchedFiles } from "../programs/patches.js";
import { isRecord, textsAt } from "./call.js";

export type FileAction = "read" | "search" | "write" | "delete" | "move" | "copy";

type Input = Record<string, unknown>;

const PATH_KEYS = [
  "file_path",
  "filePath",
  "path",
  "paths",
  "file_paths",
  "notebook_path",
  "absolute_path",
  "relative_path",
  "target_file",
  "target_notebook",
  "file",
  "files",
  "filename",
  "dir_path",
  "directory",
];
const CONTENT_KEYS = [
  "content",
  "contents",
  "text",
  "file_text",
  "new_string",
  "new_str",
  "newText",
  "new_text",
  "new_source",
  "insert_text",
  "code_edit",
];
const SOURCE_KEYS = ["source", "source_path", "src", "from", "old_path"];
const TARGET_KEYS = ["destination", "destination_path", "dest", "to", "target", "new_path"];
const MOST_ALTERNATIVES = 100;

export function pathFrom(typed: string, { cwd, home }: Surroundings): string {
  const path = typed.replace(/^file:\/\//, "").replace(/^~(?=\/|$)/, () => home);
  return absolute(cwd, /^[a-z]:\\/i.test(path) ? path.replaceAll("\\", "/") : path);
}

/** What a file tool would do. Nothing, when its input names no file. */
export function fileEffects(action: FileAction, input: Input, where: Surroundings): Effect[] {
  const at = (keys: readonly string[]): string[] =>
    withItems(input).flatMap((each) => textsAt(each, keys).map((path) => pathFrom(path, where)));
  switch (action) {
    case "read":
      return [...at(PATH_KEYS), ...expanded(at(["include"]))].map((path) => read(path, false));
    case "search":
      return searched(at(PATH_KEYS), input, where).map((path) => read(path, true));
    case "write": {
      const content = withItems(input).flatMap((each) => textsAt(each, CONTENT_KEYS));
      return at(PATH_KEYS).map((path) => write(path, content.join("\n")));
    }
    case "delete":
      return at(PATH_KEYS).map((path) => {
        const recursive = input.recursive === true || where.kindOf(path) === "folder";
        return { kind: "delete", path, recursive };
      });
    case "move":
    case "copy":
      return [
        ...at([...SOURCE_KEYS, ...PATH_KEYS]).flatMap((path): Effect[] => {
          const recursive = where.kindOf(path) === "folder";
          const leaves: Effect[] = action === "move" ? [{ kind: "alter", path, recursive }] : [];
          return [read(path, true), ...leaves];
        }),
        ...at(TARGET_KEYS).map((path) => write(path, null)),
      ];
  }
}

export function patchIn(input: Input): string | undefined {
  return textsAt(input, ["command", "input", "patch", "patchText", "diff"]).find(
    (text) => patchedFiles(text).length > 0,
  );
}

/** Each file is judged with the lines that are added to it, and to no other. */
export function patchEffects(patch: string, where: Surroundings): Effect[] {
  return patch.split(/^(?=\*\*\* \w+ File: |diff --git )/m).flatMap((section) => {
    const paths = patchedFiles(section).map((path) => pathFrom(path.trim(), where));
    const [first] = paths;
    if (first !== undefined && section.startsWith("*** Delete File: ")) {
      return [{ kind: "delete", path: first, recursive: false }];
    }
    const moved = first !== undefined && /^\*\*\* Move to: /m.test(section) ? [first] : [];
    return [
      ...moved.map((path) => read(path, false)),
      ...paths.map((path) => write(path, addedLines(section))),
    ];
  });
}

/** Some tools take a list of edits or of files, each with its own keys. */
function withItems(input: Input): Input[] {
  return [input, ...[input.edits, input.files, input.replacements].flat().filter(isRecord)];
}

/** A search reads its folder, and the files that its filter aims at. */
function searched(paths: string[], input: Input, { cwd }: Surroundings): string[] {
  const folders = paths.length > 0 ? paths : [cwd];
  const filters = expanded(textsAt(input, ["glob", "include", "include_pattern", "filePattern"]))
    .flatMap((filter) => filter.split(/[\s,]+/))
    .filter((filter) => filter !== "" && !filter.startsWith("!"));
  return folders.flatMap((folder) => [folder, ...filters.map((glob) => absolute(folder, glob))]);
}

function expanded(globs: string[]): string[] {
  return globs.flatMap((glob) => braceExpand(glob, { braceExpandMax: MOST_ALTERNATIVES }));
}

function read(path: string, recursive: boolean): Effect {
  return { kind: "read", path, recursive };
}

function write(path: string, content: string | null): Effect {
  return { kind: "write", path, content, appends: false };
}
