import type { Context } from "hono";
import type { StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import type { SignedIn } from "../session/guard.js";
import type { Page } from "./layout.js";

/** A request about a repository that its viewer may see. */
export interface Visit {
  context: Context<SignedIn>;
  db: Db;
  repository: StoredRepository;
  name: string;
  now: string;
  /** The server's public address. */
  origin: string;
  /** The last part of the address, where a route has one. */
  id: string;
}

export type Render = (visit: Visit) => Promise<Page | Response | null>;

/** The pages and forms of one feature, by their paths under a repository's address. */
export interface FeatureRoutes {
  pages: Record<string, Render>;
  forms: Record<string, Render>;
  /** Its tabs show only in a repository that uses it. */
  tabs: FeatureTab[];
}

export interface FeatureTab {
  /** The path under the repository's address, and what a page gives as its `tab`. */
  name: string;
  label: string;
  isUsed(db: Db, repositoryId: number): Promise<boolean>;
}
