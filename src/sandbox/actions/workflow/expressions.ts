import { data, Evaluator, type Expr, Lexer, Parser } from "@actions/expressions";

/** What a `${{ }}` expression can read. */
export interface Scope {
  contexts: Record<string, unknown>;
  /** What the status functions answer. `skipped` makes all but `always()` false. */
  status?: "success" | "failure" | "cancelled" | "skipped";
}

/** The names that GitHub allows at one place in a workflow file. */
export interface Allowed {
  contexts: string[];
  functions: string[];
}

export type Scalar = string | number | boolean | null;

export const STATUS_FUNCTIONS = ["always", "success", "failure", "cancelled"];

type Piece = { text: string } | { expression: string };

export function interpolate(template: Scalar, scope: Scope): string {
  return split(String(template ?? ""))
    .map((piece) =>
      "text" in piece ? piece.text : evaluate(piece.expression, scope).coerceString(),
    )
    .join("");
}

export function interpolateAll(
  templates: Record<string, Scalar>,
  scope: Scope,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(templates).map(([name, template]) => [name, interpolate(template, scope)]),
  );
}

/** Evaluates an `if`. One that calls no status function also needs `success()`. */
export function holds(condition: Scalar, scope: Scope): boolean {
  const expression = conditionExpression(condition);
  const { tokens } = new Lexer(expression).lex();
  const asksStatus = tokens.some(
    (token, index) =>
      STATUS_FUNCTIONS.includes(token.lexeme.toLowerCase()) && tokens[index + 1]?.lexeme === "(",
  );
  const whole = asksStatus ? `!!(${expression})` : `success() && !!(${expression})`;
  return evaluate(whole, scope).coerceString() === "true";
}

/** Throws if the template has bad syntax, or uses a name that is not allowed. */
export function checkTemplate(template: string, allowed: Allowed): void {
  for (const piece of split(template)) {
    if ("expression" in piece) {
      parse(piece.expression, allowed);
    }
  }
}

export function checkCondition(condition: Scalar, allowed: Allowed): void {
  parse(conditionExpression(condition), allowed);
}

function conditionExpression(condition: Scalar): string {
  const source = String(condition ?? "") || "success()";
  const [first, ...rest] = split(source);
  if (first === undefined || rest.length > 0) {
    // GitHub joins text and expressions into one string, which is true whatever they say.
    return "true";
  }
  return "text" in first ? first.text : first.expression;
}

function split(template: string): Piece[] {
  const pieces: Piece[] = [];
  let position = 0;
  while (position < template.length) {
    const start = template.indexOf("${{", position);
    if (start === position) {
      const end = closingBraces(template, start);
      pieces.push({ expression: template.slice(start + 3, end) });
      position = end + 2;
    } else {
      const end = start === -1 ? template.length : start;
      pieces.push({ text: template.slice(position, end) });
      position = end;
    }
  }
  return pieces;
}

function closingBraces(template: string, start: number): number {
  let quoted = false;
  for (let index = start; index < template.length; index++) {
    if (template[index] === "'") {
      quoted = !quoted;
    } else if (!quoted && template.startsWith("}}", index)) {
      return index;
    }
  }
  throw new Error("The expression is not closed: the closing }} was not found");
}

function parse(expression: string, allowed: Allowed): Expr {
  const functions = allowed.functions.map((name) =>
    name === "hashfiles" ? { name, minArgs: 1, maxArgs: 255 } : { name, minArgs: 0, maxArgs: 0 },
  );
  return new Parser(new Lexer(expression).lex().tokens, allowed.contexts, functions).parse();
}

function evaluate(expression: string, { contexts, status }: Scope): data.ExpressionData {
  const tree = parse(expression, { contexts: Object.keys(contexts), functions: STATUS_FUNCTIONS });
  const functions = new Map(
    STATUS_FUNCTIONS.map((name) => {
      const answer = new data.BooleanData(name === "always" || name === status);
      return [name, { name, minArgs: 0, maxArgs: 0, call: (): data.BooleanData => answer }];
    }),
  );
  const dictionary: data.Dictionary = JSON.parse(JSON.stringify(contexts), data.reviver);
  return new Evaluator(tree, dictionary, functions).evaluate();
}
