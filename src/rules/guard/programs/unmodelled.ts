import type { Invocation } from "../shell/invocation.js";

/** Options whose file a program uses without showing it, or makes, or leaves out. */
const USES_QUIETLY =
  /^(?:-i|-e|-k|-K|-out|-keyout|--(?:env-?file\S*|env|dotenv\S*|exclude\S*|ignore\S*|kubeconfig|identity\S*|(?:\w+-)*(?:key|cert)(?:-?(?:file|path))?|keystore|credentials?(?:-file)?|secret))$/;
const OUTPUT = /^(?:-o|-out|--out|--output|--outfile|--out-file|--output-file|--outputFile)$/;
const REWRITES = /^(?:--write|-w|--fix|-I|--in-place|--inplace)$/;

const WELL_KNOWN = /^(?:git|npm|sh|bash|sudo|terraform|kubectl|psql|aws)$/;

/** No list of wrappers is whole, so a well-known program where a command would stand is taken to run. */
function wrappedCommand(words: readonly string[]): readonly string[] {
  const runs = words[0] === "exec" || words[0] === "run";
  const start = words.findIndex((word, index) => {
    const followsDashes = words[index - 1] === "--";
    return WELL_KNOWN.test(word)
      ? index === 0 || followsDashes || runs
      : word === "rm" && followsDashes;
  });
  return start === -1 || start === words.length - 1 ? [] : words.slice(start);
}

/** For a program that nobody has modelled: it may read any file that it is given. */
export function unmodelled(call: Invocation): void {
  const { words } = call;
  const wrapped = wrappedCommand(words);
  if (wrapped.length > 0) {
    call.output = call.start(wrapped);
    return;
  }
  const files: string[] = [];
  for (const [index, word] of words.entries()) {
    const joined = /^(?<option>--?[\w-]+)=(?<value>.*)$/s.exec(word)?.groups;
    const option = joined?.option ?? words[index - 1] ?? "";
    const value = joined?.value ?? word;
    if (value.startsWith("-") || /^[A-Z_]+=/.test(value) || /\s|:\/\/|::/.test(value)) {
      continue;
    }
    if (OUTPUT.test(option) && /[./]/.test(value) && !value.includes("=")) {
      call.write([value]);
    } else if (!USES_QUIETLY.test(option)) {
      files.push(value.replace(/^(?:\w+=)?@?/, ""));
    }
  }
  call.read(files.filter((file) => isLikelyFile(call, file)));
  if (words.some((word) => REWRITES.test(word)) && !words.includes("--check")) {
    call.write(
      files.filter(
        (file) =>
          /[^./]\.[a-z]+$/.test(file) && (file.includes("/") || call.kindOf(file) === "file"),
      ),
    );
  }
}

/** `process.env` and `api.key` are seldom files. With a folder or a leading dot, a word is a path. */
function isLikelyFile(call: Invocation, word: string): boolean {
  return (
    word.includes("/") ||
    word.startsWith(".") ||
    /\.pem$|^id_/.test(word) ||
    (word.includes(".") && call.kindOf(word) === "file")
  );
}
