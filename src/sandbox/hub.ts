import { Clock } from "./clock.js";
import type { Exchange } from "./exchange.js";
import { Faults } from "./faults.js";
import { Grants } from "./oauth/grants.js";
import type { Actor, Repository, State } from "./state.js";
import { Tokens } from "./tokens.js";
import { Deliveries } from "./webhooks/deliveries.js";
import { Work } from "./work.js";

/** Someone acting in a repository. Domain functions take this first. */
export interface Scope {
  hub: Hub;
  repo: Repository;
  actor: Actor;
}

interface HubOptions {
  origin: string;
  directory: string;
  state: State;
  observe: ((exchange: Exchange) => void) | null;
}

/** Everything that the routes, the pages and the runner share. */
export class Hub {
  /** The address of the API, the pages and git alike, with no trailing slash. */
  readonly origin: string;
  /** A scratch folder that is removed on close. */
  readonly directory: string;
  readonly state: State;
  readonly observe: ((exchange: Exchange) => void) | null;
  readonly clock = new Clock();
  readonly work = new Work();
  readonly faults = new Faults();
  readonly tokens = new Tokens();
  readonly grants = new Grants(this.clock);
  readonly deliveries = new Deliveries(this.clock, this.work, this.faults);
  /** The App's API calls. */
  readonly requests: { method: string; path: string; write: boolean }[] = [];
  /** Told of every event, whether or not the App subscribes to it. */
  readonly onEvent: (() => void)[] = [];
  readonly withoutIssues = new Set<Repository>();
  readonly archived = new Set<Repository>();
  /** Where a renamed or transferred repository was, by `owner/name` in lower case. */
  readonly formerNames = new Map<string, Repository>();
  readonly installation: { suspendedAt: string | null; deleted: boolean } = {
    suspendedAt: null,
    deleted: false,
  };
  /** Whether it stands in for GitHub Enterprise Server, and not for GitHub.com. */
  isEnterpriseServer = false;
  readonly onClockMoved: (() => void)[] = [];
  readonly onClose: (() => void | Promise<void>)[] = [];
  // Past 2^32, as many of GitHub's ids are.
  #lastId = 5_000_000_000;

  constructor(options: HubOptions) {
    this.origin = options.origin;
    this.directory = options.directory;
    this.state = options.state;
    this.observe = options.observe;
  }

  nextId(): number {
    this.#lastId += 1;
    return this.#lastId;
  }

  /** For the kinds of object whose ids still fit in 32 bits. */
  nextSmallId(): number {
    return this.nextId() - 4_000_000_000;
  }
}
