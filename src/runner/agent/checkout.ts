import { devNull } from "node:os";
import { UserError } from "../../model/user-error.js";
import { shortSha } from "../../rules/gate/words.js";
import { git, headCommit } from "../git.js";

/** The ways in which a checkout keeps a token: a header, a helper, or a password in an address. */
const STORED_CREDENTIAL =
  /^(?:http\.(?:\S*\.)?extraheader|credential\.)|:\/\/[^\s/@:]*:[^\s/@]+@/im;

export async function refuseStoredCredentials(folder: string): Promise<void> {
  const settings = await git(folder, ["config", "--local", "--includes", "--list"]).catch(() => "");
  if (STORED_CREDENTIAL.test(settings)) {
    throw new UserError(
      "A checkout holds git credentials, which an agent must not have. Set `persist-credentials: false` on each checkout of the agent workflow.",
    );
  }
}

/** GitHub serves a fork's commit from the repository too, but none of its branches holds it. */
export async function requireOwnCommit(work: string, commit: string): Promise<void> {
  const search = ["for-each-ref", "--count=1", "--contains", commit];
  const branch = await git(work, [...search, "refs/heads", "refs/remotes/origin"]).catch(() => "");
  if (branch === "") {
    throw new UserError(
      `No branch of the repository holds commit ${shortSha(commit)}, and agents never run on a fork's code. If one does, check out \`work\` with \`fetch-depth: 0\`.`,
    );
  }
}

export async function moveTo(work: string, commit: string): Promise<void> {
  await requireOwnCommit(work, commit);
  if ((await headCommit(work)) !== commit) {
    // A hook that a toolchain step installed would run with this step's keys.
    const checkout = ["checkout", "--quiet", "--force", "--detach", commit];
    await git(work, ["-c", `core.hooksPath=${devNull}`, ...checkout]);
  }
}
