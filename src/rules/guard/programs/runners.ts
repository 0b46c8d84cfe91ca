import { isAmong } from "../arguments.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { judgeSetting } from "./settings.js";
import { runWrapped } from "./wrappers.js";

/* Package managers, as far as they run other programs. What they publish is in the tables. */

const VALUED =
  "-p --package -w --workspace -F --filter --from --with --spec --python --project --group --extra -n --name --env-file --registry --loglevel";
const FOLDER = "-C --dir --cwd --prefix --directory";
/** `uv run` takes a script, a module, an address or standard input in place of a program. */
const PYTHON_SCRIPT = /^(?:-m?$|https?:)|\.py$/;
const OWN_PACKAGE = /^proofgate(?:@|$)/;

/** A package's name may carry a scope and a version, which its program does not. */
function runPackage(call: Invocation, words: readonly string[]): void {
  const named = words.map((word) => word.replace(/^(@?[\w.-]+(?:\/[\w.-]+)?)@[\w.^~-]+$/, "$1"));
  runWrapped(call, named, { valued: VALUED, folder: FOLDER, script: "-c --call" });
}

/** `runs` are the subcommands that run a program. With `bare`, so does any word that is none of its own. */
function manager(runs: string, bare = false): Program {
  return (call) => {
    const args = call.parse({ valued: `${VALUED} ${FOLDER}`, stopsAtOperand: true });
    const [subcommand = "", ...rest] = args.operands;
    call.workIn(args.value(FOLDER));
    if (isAmong(subcommand, runs)) {
      const command = rest[0] === "run" ? rest.slice(1) : rest;
      const isPython = call.name !== "npm" && PYTHON_SCRIPT.test(command[0] ?? "");
      runPackage(call, isPython ? ["python", ...command] : command);
    } else if (subcommand === "workspace" && bare) {
      call.start([call.name, ...rest.slice(1)]);
    } else if (subcommand === "config" || subcommand === "set") {
      judgeSetting(call);
    } else if (/^(?:uninstall|remove|rm|un|r)$/.test(subcommand)) {
      if (rest.some((word) => OWN_PACKAGE.test(word))) {
        call.stop("self-protection", "It uninstalls the guard.");
      }
    } else if (bare && BARE_PROGRAMS.test(subcommand)) {
      call.start(args.operands);
    }
  };
}

/** Any other word after `yarn` or `pnpm` is more likely a script of the project's. */
const BARE_PROGRAMS =
  /^(?:rimraf|del-cli|shx|prisma|sequelize(?:-cli)?|typeorm|knex|lerna|changeset|vsce|semantic-release|release-it|np|cdk|serverless|sls|wrangler|vercel|supabase|proofgate|nx|node|tsx|ts-node|prettier|dotenv|cross-env|sst|firebase|netlify)$/;

/** Each operand is a line of shell. */
function lines(call: Invocation): void {
  const args = call.parse({ valued: "-n --names -c --prefix-colors -r --runs -w --warmup" });
  for (const line of args.operands) {
    call.startScript(line, subshell(call.shell));
  }
}

function tmux(call: Invocation): void {
  const [action = "", ...rest] = call.words;
  const { operands } = call.parse({ valued: "-s -t -n -c -x -y -e", stopsAtOperand: true }, rest);
  if (/^(?:new|split|send|run)/.test(action)) {
    const line = operands.filter((key) => key !== "Enter" && key !== "C-m").join(" ");
    call.startScript(line, subshell(call.shell), null);
  }
}

export const RUNNERS: Record<string, Program> = {
  "npx bunx pnpx uvx corepack": (call) => runPackage(call, call.words),
  npm: manager("exec x"),
  "pnpm yarn": manager("exec dlx", true),
  "uv poetry pipenv pipx pdm hatch rye pixi conda mamba micromamba volta": manager("run tool"),
  "bundle bundler composer asdf mise rbenv pyenv": manager("exec x"),
  "concurrently hyperfine": lines,
  tmux,
  direnv: (call) => call.start(call.words[0] === "exec" ? call.words.slice(2) : []),
  "op doppler infisical aws-vault chamber dotenvx devbox": (call) => {
    call.output = call.start(call.parse().afterDashes ?? []);
  },
};
