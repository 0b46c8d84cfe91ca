import type { Tree } from "../contract-descriptions.js";
import { CONFIG, configWith } from "../world.js";

export const REPOSITORY = {
  [CONFIG]: configWith(
    [{ endpoint_id: "tidy", check_method: "! grep -r broken src", paths: ["src/**"] }],
    { gate: { forbidden: ["locked/**"] } },
  ),
  "src/main.txt": "fine\n",
};

/** What people can do to one pull request. Nobody waits for the App. */
export interface Scene {
  open(path: string, content?: string): Promise<void>;
  push(path: string, content: string): Promise<void>;
  say(who: string, body: string): Promise<Tree>;
  /** A reviewer's approval. `earnsPass` tells that the head may pass from then on. */
  approve(options: { earnsPass: boolean }): Promise<Tree>;
  erase(comment: Tree): Promise<void>;
}

export interface Plot {
  name: string;
  ends: "success" | "failure" | "action_required";
  play(scene: Scene, id: string): Promise<unknown>;
}

export const PLOTS: Plot[] = [
  {
    name: "proven and approved",
    ends: "success",
    async play(scene, id) {
      await scene.open(`src/${id}.txt`);
      await scene.approve({ earnsPass: true });
    },
  },
  {
    name: "approved, with failing evidence and a packet",
    ends: "failure",
    async play(scene, id) {
      await scene.open(`src/${id}.txt`, "broken\n");
      await scene.approve({ earnsPass: false });
      await scene.say("author", "/debug-packet");
    },
  },
  {
    name: "approved by its author",
    ends: "action_required",
    async play(scene, id) {
      await scene.open(`${id}.md`);
      await scene.say("author", "/approve");
    },
  },
  {
    name: "changed after its approval",
    ends: "action_required",
    async play(scene, id) {
      await scene.open(`${id}.md`);
      await scene.approve({ earnsPass: true });
      await scene.push(`${id}.md`, "Something else\n");
    },
  },
  {
    name: "approved, then held",
    ends: "action_required",
    async play(scene, id) {
      await scene.open(`${id}.md`);
      await scene.approve({ earnsPass: true });
      await scene.say("maintainer", "/hold");
    },
  },
  {
    name: "approved, in a locked path",
    ends: "failure",
    async play(scene, id) {
      await scene.open(`locked/${id}.md`);
      await scene.approve({ earnsPass: false });
    },
  },
  {
    name: "approved in a comment that is then deleted",
    ends: "action_required",
    async play(scene, id) {
      await scene.open(`${id}.md`);
      await scene.erase(await scene.approve({ earnsPass: true }));
    },
  },
  {
    name: "held, released and approved",
    ends: "success",
    async play(scene, id) {
      await scene.open(`${id}.md`);
      await scene.say("maintainer", "/hold");
      await scene.say("maintainer", "/hold cancel");
      await scene.approve({ earnsPass: true });
    },
  },
];
