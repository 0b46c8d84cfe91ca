import { connectGitHub } from "../../github/client.js";
import { readBotLogin } from "../../github/read/installations.js";
import { isUnread } from "../../model/doctor/facts.js";
import type { DoctorReport } from "../../model/doctor/report.js";
import { isCurrent } from "../../rules/doctor/database.js";
import { reportOf } from "../../rules/doctor/finding.js";
import { type Db, openDatabase } from "../../store/database.js";
import { readDatabaseFacts } from "../../store/doctor/health.js";
import { findVisibleRepository, visibleRepositories } from "../../store/tokens/visible.js";
import { createLog } from "../log.js";
import { openScope, type Scope } from "../scope.js";
import type { Settings } from "../settings.js";
import { look } from "./look.js";
import { examineReach } from "./reach.js";
import { examineRepository } from "./repository.js";
import { examineServer } from "./server.js";

const EVERY_REPOSITORY = { repository_ids: null };

/** A way to the App's side: through a server, or with its settings. */
export interface Examiner {
  server(): Promise<DoctorReport>;
  /** The first few that the App is on. Null when that can't be told. */
  repositories(limit: number): Promise<string[] | null>;
  repository(name: string): Promise<DoctorReport>;
  close(): Promise<void>;
}

/** Does what the server would, in this process. It starts no job, and neither makes nor migrates a store. */
export async function examinerOf(settings: Settings, hasStore: boolean): Promise<Examiner> {
  const log = createLog({ ...settings, logLevel: "silent" });
  const github = await connectGitHub({ ...settings, log, onCall: () => undefined });
  const opened = hasStore ? await look(openDatabase({ ...settings, log, unmigrated: true })) : null;
  const database = isUnread(opened) ? null : opened;
  const facts = isUnread(opened) ? opened : opened && (await look(readDatabaseFacts(opened.db)));
  const db = isCurrent(facts) ? database?.db : undefined;

  async function scopeOf(store: Db, name: string): Promise<Scope | null> {
    const stored = await findVisibleRepository(store, EVERY_REPOSITORY, name);
    const botLogin = async (): Promise<string> => readBotLogin(await github.as());
    return stored && !stored.removed
      ? openScope({ db: store, github, log, botLogin }, stored)
      : null;
  }

  return {
    async server() {
      const report = await examineServer(github, facts, db ?? null);
      return reportOf(report, [await examineReach(settings), ...report.findings]);
    },
    async repositories(limit) {
      const known = db && (await visibleRepositories(db, EVERY_REPOSITORY, { limit }));
      return known?.map(({ full_name }) => full_name) ?? null;
    },
    repository: async (name) =>
      examineRepository(github, name, db ? await scopeOf(db, name) : null),
    close: async () => database?.close(),
  };
}
