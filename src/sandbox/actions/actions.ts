import type { Hub } from "../hub.js";
import type { Repository } from "../state.js";
import { ArtifactStore } from "./artifacts/store.js";
import { schedulerHost } from "./runs/host.js";
import { cancelAttempt, type Run } from "./runs/run.js";
import { Scheduler } from "./runs/scheduler.js";

/** One sandbox's GitHub Actions: its runs and artifacts. */
class Actions {
  readonly artifacts: ArtifactStore;
  readonly #hub: Hub;
  readonly #scheduler: Scheduler;
  readonly #runs = new Map<number, Run>();
  readonly #workflowIds = new Map<string, number>();
  readonly #executing = new Set<Promise<void>>();
  #closed = false;

  constructor(hub: Hub) {
    this.#hub = hub;
    this.artifacts = new ArtifactStore(hub);
    this.#scheduler = new Scheduler(schedulerHost(hub, this.artifacts));
    hub.onClose.push(() => this.#close());
  }

  /** Newest first. */
  runs(repo: Repository): Run[] {
    return [...this.#runs.values()].filter((run) => run.repo === repo).reverse();
  }

  findRun(repo: Repository, id: number): Run | undefined {
    const run = this.#runs.get(id);
    return run?.repo === repo ? run : undefined;
  }

  /** A workflow keeps its id for as long as its file keeps its path. */
  workflowId(repo: Repository, path: string): number {
    const key = `${repo.id}/${path}`;
    const id = this.#workflowIds.get(key) ?? this.#hub.nextSmallId();
    this.#workflowIds.set(key, id);
    return id;
  }

  /** Begins the run's newest attempt. */
  start(run: Run): void {
    if (this.#closed) {
      return;
    }
    this.#runs.set(run.id, run);
    const execution = this.#scheduler.execute(run).finally(() => this.#executing.delete(execution));
    this.#executing.add(execution);
    this.#hub.work.track(execution);
  }

  async #close(): Promise<void> {
    this.#closed = true;
    for (const run of this.#runs.values()) {
      cancelAttempt(run.attempts[0], "The sandbox was closed.", true);
    }
    await Promise.allSettled(this.#executing);
  }
}

const instances = new WeakMap<Hub, Actions>();

export function actionsOf(hub: Hub): Actions {
  const actions = instances.get(hub) ?? new Actions(hub);
  instances.set(hub, actions);
  return actions;
}
