type Step = string | number;

const STEP =
  /\.(?<key>[^.[\]\s*]+)|\[(?<index>-?\d{1,9})\]|\["(?<double>[^"]*)"\]|\['(?<single>[^']*)'\]/gy;

/** The part of JSONPath that names one value: `$.a.b[0]["c.d"]`. Null for anything else. */
export function stepsOf(path: string): Step[] | null {
  const rest = /^\$(?:[.[]|$)/.test(path) ? path.slice(1) : path.replace(/^(?![.[])/, ".");
  const matches = [...rest.matchAll(STEP)];
  if (matches.map(([whole]) => whole).join("") !== rest) {
    return null;
  }
  return matches.map(({ groups = {} }) => {
    const { key, index, double, single } = groups;
    return key ?? double ?? single ?? Number(index);
  });
}

/** Undefined where the document has nothing. A negative index counts from the end. */
export function valueAt(document: unknown, path: string): unknown {
  return stepsOf(path)?.reduce<unknown>(stepInto, document);
}

function stepInto(value: unknown, step: Step): unknown {
  if (Array.isArray(value)) {
    return /^-?\d+$/.test(String(step)) ? value.at(Number(step)) : undefined;
  }
  const isObject = typeof value === "object" && value !== null;
  return isObject ? Object.getOwnPropertyDescriptor(value, step)?.value : undefined;
}
