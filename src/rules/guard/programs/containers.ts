import type { Arguments } from "../arguments.js";
import type { Alias } from "../paths/aliases.js";
import { baseName } from "../paths/spelling.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { subshell } from "../shell/session.js";
import { ENVIRONMENT } from "./printers.js";

const SYNTAX = {
  valued:
    "-e --env --env-file -u --user -w --workdir -v --volume --mount -p --publish --name --network --net --entrypoint --platform -f --file -H --host --context --project-name --project-directory --profile -l --label -m --memory --cpus --add-host --pull --gpus --restart --cap-add --index",
  stopsAtOperand: true,
};

/** Where a project is usually mounted, when that was settled before this call. */
const PROJECT_FOLDERS = ["/app", "/usr/src/app", "/workspace", "/code"];
/** Images that are one tool, whose arguments follow the image's name. */
const TOOL_IMAGE = /^(?:terraform|aws|kubectl|helm)(?=-cli|[:@]|$)/;

function docker(call: Invocation): void {
  let [action, ...rest] = call.parse(SYNTAX).operands;
  const isService = action === "compose" || call.name === "docker-compose";
  if (action === "compose" || action === "container") {
    [action, ...rest] = call.parse(SYNTAX, rest).operands;
  }
  const args = call.parse(SYNTAX, rest);
  const [image = "", ...command] = args.operands;
  if (action === "cp") {
    call.read([image.replace(/^[^/]+:/, "")], true);
    call.write(command.filter((target) => !target.includes(":")));
  } else if (action === "exec" || (action === "run" && isService)) {
    runInService(call, command);
  } else if (action === "run") {
    const entry = args.value("--entrypoint") ?? TOOL_IMAGE.exec(baseName(image))?.[0];
    // Beyond its mounts, a new container's files are as disposable as temporary ones.
    const mounts = [...mountsOf(call, args), { name: "/", target: "/tmp/container" }];
    call.shell = { ...subshell(call.shell), cwd: args.value("-w --workdir") ?? "/app", mounts };
    call.output = call.start(entry ? [entry, ...command] : command);
  }
  call.read(call.output === ENVIRONMENT ? args.values("--env-file") : []);
}

function mountsOf(call: Invocation, args: Arguments): Alias[] {
  const volumes = args.values("-v --volume").map((volume) => volume.split(":"));
  const binds = args.values("--mount").map((mount) => {
    return [/\b(?:source|src)=([^,]*)/, /\b(?:target|dst|destination)=([^,]*)/].map(
      (field) => field.exec(mount)?.[1] ?? "",
    );
  });
  return [...volumes, ...binds].flatMap(([source = "", name = ""]) =>
    name !== "" && /^[./]/.test(source) ? [{ name, target: call.pathOf(source) }] : [],
  );
}

/** A container that lives on may hold data, so its files count as this machine's do. */
function runInService(call: Invocation, command: readonly string[]): void {
  const { root } = call.session.surroundings;
  const mounts = PROJECT_FOLDERS.map((name) => ({ name, target: root }));
  call.shell = { ...subshell(call.shell), mounts };
  call.output = call.start(command[0] === "--" ? command.slice(1) : command);
}

function kubectl(call: Invocation): void {
  const args = call.parse({ valued: "--from-file --from-env-file" });
  call.read(args.values("--from-file --from-env-file").map((file) => file.replace(/^[^=]*=/, "")));
  if (args.operands.some((word) => word === "exec" || word === "run")) {
    runInService(call, args.afterDashes ?? []);
  } else if (args.operands[0] === "cp") {
    call.read([args.operands[1]?.replace(/^[^:]+:/, "") ?? ""], true);
  }
}

export const CONTAINERS: Record<string, Program> = {
  "docker podman nerdctl docker-compose": docker,
  "kubectl oc": kubectl,
};
