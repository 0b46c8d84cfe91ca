import type { Invocation, Program } from "../shell/invocation.js";

const DOCKER_VALUED =
  "-e --env --env-file -u --user -w --workdir -v --volume --mount -p --publish --name --network --entrypoint --platform -f --file -H --host --context --project-name --profile -l --label -m --memory";

/** What a container's own throwaway files suffer is no loss. These reach further. */
const REACHES_OUT =
  /^(?:psql|mysql|mariadb|mongo|mongosh|redis-cli|dropdb|terraform|tofu|aws|kubectl|npm|git)$/;

function docker(call: Invocation): void {
  const syntax = { valued: DOCKER_VALUED, stopsAtOperand: true };
  let [action, ...rest] = call.parse(syntax).operands;
  while (action === "compose" || action === "container") {
    [action, ...rest] = call.parse(syntax, rest).operands;
  }
  const command = call.parse(syntax, rest).operands.slice(1);
  if (action === "exec" || (action === "run" && REACHES_OUT.test(command[0] ?? ""))) {
    call.output = call.start(command);
  } else if (action === "cp") {
    call.read([rest[0]?.replace(/^[^/]+:/, "") ?? ""], true);
  }
}

function kubectl(call: Invocation): void {
  const args = call.parse();
  if (args.operands.includes("exec") && args.afterDashes !== null) {
    call.output = call.start(args.afterDashes);
  }
}

export const CONTAINERS: Record<string, Program> = {
  "docker podman nerdctl docker-compose": docker,
  "kubectl oc": kubectl,
};
