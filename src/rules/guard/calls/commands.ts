import { textsAt } from "./call.js";

const COMMAND_KEYS = ["command", "cmd", "commandLine", "command_line", "script", "input", "chars"];

/** PowerShell's everyday words, as the shell's. Enough to see what they read, delete and run. */
const POWERSHELL: [RegExp, string][] = [
  [/\\/g, "/"],
  [/\$env:(?:USERPROFILE|HOME)\b/gi, "$HOME"],
  [/\$env:/gi, "$"],
  [/\b(?:Remove-Item|rd|rmdir)\b/gi, "rm"],
  [/\bGet-Content\b|(?<=^|[;|&] ?)(?:gc|type)\b/gi, "cat"],
  [/\b(?:Set-Content|Add-Content|Out-File)\b/gi, "tee"],
  [/\bCopy-Item\b/gi, "cp"],
  [/\bMove-Item\b/gi, "mv"],
  [/\bSet-Location\b/gi, "cd"],
  [/\b(?:Invoke-WebRequest|Invoke-RestMethod|iwr|irm)\b/gi, "curl"],
  [/\b(?:Invoke-Expression|iex)\b/gi, "sh"],
  [/ -OutFile\b/gi, " -o"],
  [/ -Recurse\b/gi, " -r"],
  [/ -(?:Force|Path|LiteralPath|FilePath|Destination|Uri)\b/gi, ""],
];

export function quoted(word: string): string {
  return /^[\w./=:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A command is given as a line, as a list of words, or as a program with `args`. */
export function commandIn(input: Record<string, unknown>): string | null {
  const key = COMMAND_KEYS.find((each) => textsAt(input, [each]).length > 0);
  if (key === undefined) {
    return textsAt(input, ["commands"]).join("\n") || null;
  }
  const given = textsAt(input, [key]);
  const words = Array.isArray(input[key]) ? given.map(quoted) : given;
  return [...words, ...textsAt(input, ["args", "arguments"]).map(quoted)].join(" ");
}

/** Code or SQL that a tool would run, as the command that runs it. */
export function codeIn(verbs: readonly string[], input: Record<string, unknown>): string | null {
  const [code] = textsAt(input, ["code"]);
  if (code !== undefined) {
    const language = [...textsAt(input, ["language"]), ...verbs].join(" ").toLowerCase();
    if (/\b(?:bash|sh|shell|zsh)\b/.test(language)) {
      return code;
    }
    const isScript = /\b(?:javascript|typescript|js|ts|node)\b/.test(language);
    return `${isScript ? "node -e" : "python -c"} ${quoted(code)}`;
  }
  const [sql] = textsAt(input, ["sql", "query", "statement"]);
  return sql === undefined ? null : `psql -c ${quoted(sql)}`;
}

export function fromPowerShell(command: string): string {
  return POWERSHELL.reduce((line, [pattern, word]) => line.replace(pattern, () => word), command);
}
