import { derivedFrom } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";

function tar(call: Invocation): void {
  // Its first word may be options with no dash.
  const [first = "", ...rest] = call.words;
  const words = first.startsWith("-") ? call.words : [`-${first}`, ...rest];
  const args = call.parse(
    { valued: "-f --file -C --directory --exclude -X -T --strip-components" },
    words,
  );
  const archive = args.values("-f --file");
  if (args.has("-x --extract --get")) {
    const folder = args.value("-C --directory") ?? ".";
    call.write(
      args.operands.length > 0
        ? args.operands.map((name) => `${folder}/${name}`)
        : unpackedInto(folder),
    );
    call.output = derivedFrom(call.stdin);
  } else if (args.has("-c --create -r --append -u --update")) {
    call.write(archive);
    call.workIn(args.value("-C --directory"));
    call.read(args.operands, true);
    call.delete(args.has("--remove-files") ? args.operands : [], true);
  }
}

/** What an archive holds is not known, so only a folder that is named can be judged. */
function unpackedInto(folder: string): string[] {
  return folder === "." ? [] : [folder];
}

function zip(call: Invocation): void {
  const excluded = call.words.findIndex((word) => word === "-x" || word === "--exclude");
  const args = call.parse(
    { valued: "-P" },
    excluded === -1 ? call.words : call.words.slice(0, excluded),
  );
  const [archive = "", ...files] = call.name === "zip" ? args.operands : args.operands.slice(1);
  call.write([archive]);
  call.read(files, true);
}

export const ARCHIVERS: Record<string, Program> = {
  "tar gtar bsdtar": tar,
  "zip 7z 7za": zip,
  unzip: (call) => call.write(unpackedInto(call.parse({ valued: "-d" }).value("-d") ?? ".")),
};
