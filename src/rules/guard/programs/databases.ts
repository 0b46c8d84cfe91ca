import { DESTROYS_DATA, isDestructiveMongo, isDestructiveSql } from "../code/sql.js";
import type { Invocation, Program } from "../shell/invocation.js";

/** Any argument may be a statement, however its option is spelled, and so may what is piped in. */
function statementsOf(call: Invocation): string[] {
  const typed = call.words.map((word) => word.replace(/^(?:--[\w-]+=|-[a-zA-Z](?=\w+\s))/, ""));
  return [...typed, ...typed.flatMap((word) => call.contentOf(word) ?? []), call.stdin ?? ""];
}

export function judgeStatements(call: Invocation): void {
  if (!call.words.includes(":memory:") && statementsOf(call).some(isDestructiveSql)) {
    call.stop("deletion", DESTROYS_DATA);
  }
}

function sqlite(call: Invocation): void {
  call.read(call.parse({ singleDash: true }).operands.slice(0, 1));
  judgeStatements(call);
}

function mongo(call: Invocation): void {
  if (statementsOf(call).some(isDestructiveMongo)) {
    call.stop("deletion", DESTROYS_DATA);
  }
}

function redis(call: Invocation): void {
  const valued = "-h -p -a -n -u -s -r -i --user --pass --cacert --cert --key --pattern";
  const args = call.parse({ valued });
  const [command = call.stdin ?? "", key] = args.operands;
  const listsAll = args.has("--scan") || command.toLowerCase() === "keys";
  call.output = listsAll ? (key ?? args.value("--pattern") ?? "*") : call.output;
  const deletesAll = /^(?:del|unlink)$/i.test(command) && key === "*";
  if (deletesAll || /^[ \t]*flush(?:all|db)\b/im.test(command)) {
    call.stop("deletion", DESTROYS_DATA);
  }
}

export const DATABASES: Record<string, Program> = {
  "psql pgcli mysql mysqlsh mariadb mycli duckdb sqlcmd sqlplus cqlsh clickhouse clickhouse-client cockroach snowsql snow usql trino":
    judgeStatements,
  "bq wrangler turso prisma supabase pscale": judgeStatements,
  "sqlite3 sqlite litecli": sqlite,
  "mongo mongosh": mongo,
  "redis-cli valkey-cli keydb-cli": redis,
};
