import { fileURLToPath } from "node:url";
import { tellAgentLoop, withScriptedAgent } from "./demo/agent.js";
import { tellCoreLoop } from "./demo/core-loop.js";
import { tellFrontier } from "./demo/frontier.js";
import { Narrator, Surprise } from "./demo/narrator.js";
import { openStage, type Stage } from "./demo/stage.js";
import { colour, EXIT, print, printError } from "./output.js";
import { startRehearsal } from "./rehearsal.js";
import { withScratchFolder } from "./scratch/folder.js";
import { stopSignal } from "./stop-signal.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/ops-wiki", import.meta.url));

interface Story {
  title: string;
  /** What is not real in it. */
  standIns: string;
  /** Gives the repository's folder. */
  source(): Promise<string>;
  parts: ((stage: Stage, say: Narrator) => Promise<void>)[];
}

const BY_PEOPLE: Story = {
  title: "Proofgate: from a labelled issue to a merge on verified evidence",
  standIns: "Only GitHub is stood in for.",
  source: () => Promise.resolve(EXAMPLE),
  parts: [tellCoreLoop, tellFrontier],
};

const BY_AN_AGENT: Story = {
  title: "Proofgate: a coding agent's work, from an approved plan to a merge",
  standIns:
    "GitHub is stood in for.\nThe agent is a script (examples/scripted-agent), not a model: nothing is sent anywhere.",
  source: () => withScriptedAgent(EXAMPLE),
  parts: [tellAgentLoop],
};

export function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const staysUp = options.wait !== false && process.stdout.isTTY && process.stdin.isTTY;
  const story = options.agent === true ? BY_AN_AGENT : BY_PEOPLE;
  return withScratchFolder((dataDir) => play(story, dataDir, staysUp));
}

async function play(story: Story, dataDir: string, staysUp: boolean): Promise<number> {
  const stopAsked = stopSignal();
  print(colour.bold(story.title));
  print(`The App, its database, the Action and git are real. ${story.standIns}`);
  print(colour.dim("Starting them on a copy of examples/ops-wiki, a small docs site…"));

  const startedAt = performance.now();
  const rehearsal = await startRehearsal({
    source: await story.source(),
    appEnv: { PROOFGATE_DATA_DIR: dataDir },
  });
  const stage = await openStage(rehearsal);
  try {
    const told = tell(story, stage, new Narrator(staysUp));
    if (!(await Promise.race([told, stopAsked]))) {
      told.catch(() => false);
      return EXIT.failed;
    }
    const seconds = Math.round((performance.now() - startedAt) / 1000);
    print(colour.green(`\nEvery step came out as told, in ${seconds} seconds.`));
    print(`\nThe repository: ${colour.cyan(`${rehearsal.web}/${rehearsal.repo}`)}`);
    print(`The dashboard:  ${colour.cyan(rehearsal.app)}`);
    if (staysUp) {
      print(colour.dim("Look around, and try a comment. Ctrl-C stops it."));
      await stopAsked;
    } else {
      print(colour.dim("Both stop now. On a terminal, they stay up for you to look around."));
    }
    return EXIT.ok;
  } catch (error) {
    if (!(error instanceof Surprise)) {
      throw error;
    }
    printError(`\nThe demo went wrong: ${error.message}`);
    return EXIT.failed;
  } finally {
    await stage.close();
    await rehearsal.close();
  }
}

async function tell({ parts }: Story, stage: Stage, say: Narrator): Promise<true> {
  for (const part of parts) {
    await part(stage, say);
  }
  return true;
}
