/** Strings, comments, and a client's own commands such as `\c app`. */
const NOT_SQL = /'[^']*'|--[^\n]*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|^[\\.]\w[^\n;]*/gm;
const DROPS =
  /^(?:drop\s+(?:database|schema|table|keyspace|owned|tablespace)\b|truncate\s+[\w"`])/i;
const EVERY_ROW = /\bwhere\s+(?:1\s*=\s*1|true)$/i;
const DROPS_COLLECTION =
  /\.(?:drop(?:Database|_database)?\(|(?:deleteMany|delete_many|remove)\(\s*\{\s*\}\s*\))/;

export const DESTROYS_DATA = "It drops or empties a database, or part of one.";

export function isDestructiveSql(sql: string): boolean {
  const statements = sql.replace(NOT_SQL, "''").split(";");
  return statements.some((each) => {
    const statement = each.replace(/^[\s']+/, "").trimEnd();
    if (/^delete\s+from\s/i.test(statement)) {
      return !/\bwhere\b/i.test(statement) || EVERY_ROW.test(statement);
    }
    return DROPS.test(statement);
  });
}

export function isDestructiveMongo(script: string): boolean {
  return DROPS_COLLECTION.test(script);
}
