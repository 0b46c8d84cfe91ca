import type { Arguments } from "../arguments.js";
import { derivedFrom, SECRET, UNKNOWN } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { ENVIRONMENT } from "./printers.js";

/* Programs that read files and print them. A pattern or a program given to one is text, not a path. */

export function inputOf(call: Invocation, files: readonly string[]): string {
  const inputs = files.length === 0 ? ["-"] : files;
  return inputs.map((file) => call.session.budget.carry(call.contentOf(file) ?? UNKNOWN)).join("");
}

/** `keepsLines` is for those whose output is some of their input's lines. */
function filter(valued: string, keepsLines: boolean): Program {
  return (call) => {
    const args = call.parse({ valued });
    call.read(args.operands, args.has("-r") && call.name === "diff");
    const input = inputOf(call, args.operands);
    call.output = keepsLines ? input : derivedFrom(input);
    if (call.name === "sort") {
      call.write(args.values("-o --output"));
    }
  };
}

/** The first operand is the pattern or the program, unless an option gives it. */
export function splitScript(
  args: Arguments,
  givenBy: string,
): { scripts: string[]; files: string[] } {
  const scripts = args.values(givenBy);
  return scripts.length > 0
    ? { scripts, files: args.operands }
    : { scripts: args.operands.slice(0, 1), files: args.operands.slice(1) };
}

const GREP_VALUED =
  "-e --regexp -f --file -A -B -C -m --max-count --include --exclude --exclude-dir --context -d -g --glob --iglob --type --type-not --max-depth --replace";

function grep(call: Invocation): void {
  const isGrep = call.name.endsWith("grep");
  const args = call.parse({
    valued: isGrep
      ? GREP_VALUED
      : `${GREP_VALUED} -t -T -r -j -M -E --color --colors --sort --max-columns --encoding`,
  });
  if (args.has("--files")) {
    return;
  }
  const { scripts, files } = splitScript(args, "-e --regexp -f --file");
  const recursive = !isGrep || args.has("-r -R --recursive");
  const namesOnly = args.has("-l -L --files-with-matches --files-without-match");
  const chosen = args.values("--include -g --glob --iglob").filter((glob) => !glob.startsWith("!"));
  call.read([...files, ...args.values("-f --file"), ...(namesOnly ? [] : chosen)], recursive);

  const input = inputOf(call, files);
  const seeksSecrets =
    /token|secret|passw|credential|key|aws(?!_[a-z])/i.test(scripts.join(" ")) && !args.has("-v");
  if (namesOnly) {
    const searched = files.length > 0 ? files : ["."];
    const names = searched.map((file) =>
      call.kindOf(file) === "file" ? file : `${file}/${UNKNOWN}`,
    );
    call.output = `${names.join("\n")}\n`;
  } else if (args.has("-q --quiet -c --count")) {
    call.output = UNKNOWN;
  } else if (input === ENVIRONMENT) {
    call.output = seeksSecrets ? SECRET : UNKNOWN;
  } else {
    // Of a listing of everything, a search leaves only some.
    call.output = input.includes("*") ? input.replace(/(?<=^|\/)\*$/gm, UNKNOWN) : input;
  }
}

export const TEXT_TOOLS: Record<string, Program> = {
  "cat bat batcat less more tac uniq pv": filter("", true),
  "head tail": filter("-n -c --lines --bytes", true),
  sort: filter("-k -t -o --output -S", true),
  "cut column fold paste": filter("-d -f -c -s -w", false),
  "nl od xxd hexdump strings rev diff cmp comm zcat gunzip iconv envsubst base32 Get-Content":
    filter("", false),
  tr: (call) => {
    call.output = call.stdin?.includes("/") ? call.stdin : derivedFrom(call.stdin);
  },
  // A digest shows nothing of what it is of.
  "sha1sum sha256sum sha512sum shasum md5sum md5 cksum b2sum": (call) => {
    call.output = UNKNOWN;
  },
  "grep egrep fgrep zgrep ugrep rg ag ack": grep,
};
