import type { Invocation, Program } from "../shell/invocation.js";

const SQL_TEXT = /'(?:[^']|'')*'|--[^\n]*|\/\*[\s\S]*?\*\//g;
const DESTRUCTIVE_SQL = [
  /^(?:drop\s+(?:database|schema|table|keyspace|owned|tablespace)|truncate)\b/i,
  /^delete\s+from\s+(?![\s\S]*\bwhere\b(?!\s+(?:1\s*=\s*1|true)\s*$))/i,
];

function destroysData(sql: string): boolean {
  const statements = sql.replace(SQL_TEXT, "''").split(";");
  return statements.some((each) =>
    DESTRUCTIVE_SQL.some((form) => form.test(each.replace(/^[\s']+/, ""))),
  );
}

/** Any argument may be a statement, however its option is spelled, and so may what is piped in. */
function statementsOf(call: Invocation): string[] {
  const typed = call.words.map((word) => word.replace(/^(?:--[\w-]+=|-[a-zA-Z](?=\w+\s))/, ""));
  return [...typed, ...typed.flatMap((word) => call.contentOf(word) ?? []), call.stdin ?? ""];
}

function stopsOn(isDestructive: (statement: string, call: Invocation) => boolean): Program {
  return (call) => {
    if (statementsOf(call).some((statement) => isDestructive(statement, call))) {
      call.stop("deletion", "It drops or empties a database, or part of one.");
    }
  };
}

export const DATABASES: Record<string, Program> = {
  "psql pgcli mysql mariadb mycli sqlite3 sqlite duckdb sqlcmd sqlplus cqlsh clickhouse clickhouse-client cockroach snowsql usql":
    stopsOn((sql, { words }) => destroysData(sql) && !words.includes(":memory:")),
  "mongo mongosh": stopsOn((script) =>
    /\.(?:drop(?:Database)?\(|(?:deleteMany|remove)\(\s*\{\s*\}\s*\))/.test(script),
  ),
  "redis-cli valkey-cli keydb-cli": stopsOn((command) => /^\s*flush(?:all|db)\b/im.test(command)),
};
