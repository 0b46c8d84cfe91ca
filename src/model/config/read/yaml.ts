import {
  type AliasEvent,
  CORE_SCHEMA,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
  YAMLException,
} from "js-yaml";
import { LIMITS, megabytes } from "../../limits.js";
import type { ConfigError } from "../error.js";
import { entriesOf, keyText } from "./mapping.js";
import { syntaxMessage, TOO_DEEP } from "./syntax.js";
import { type Path, type Place, pathText, quote, type Tree } from "./tree.js";

const MAX_EXPANDED_BYTES = 4 * LIMITS.configBytes;
/** Room for the most endpoints that a file may have, each with all its keys. */
const MAX_VALUES = 120_000;
/** What a value weighs besides its text, so that many empty ones count too. */
const VALUE_BYTES = 16;

/** A tree, with its size and depth as if every alias were written out. */
interface Measured {
  tree: Tree;
  bytes: number;
  depth: number;
}

/** No tree if the text can't be read to its end. */
export interface YamlResult {
  tree: Tree | null;
  errors: ConfigError[];
}

/** Reads YAML whose lines end in \n, and keeps the line of every value. */
export function readYaml(text: string, file: string): YamlResult {
  try {
    // The parser counts the innermost value and the document as levels too.
    const events = parseEvents(text, { maxDepth: LIMITS.configDepth + 2 });
    if (events.filter((event) => event.type === EVENT_ID.SCALAR).length > MAX_VALUES) {
      const message = `The file has more than the limit of ${MAX_VALUES} keys and values. Shorten it.`;
      throw new Unreadable(1, message);
    }
    const builder = new TreeBuilder(text, file, events);
    return { tree: builder.document(), errors: builder.errors };
  } catch (error) {
    if (error instanceof Unreadable) {
      return { tree: null, errors: [{ file, line: error.line, path: "", message: error.message }] };
    }
    if (error instanceof YAMLException) {
      const line = (error.mark?.line ?? 0) + 1;
      return {
        tree: null,
        errors: [{ file, line, path: "", message: syntaxMessage(error, text) }],
      };
    }
    throw error;
  }
}

class Unreadable extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

class TreeBuilder {
  readonly errors: ConfigError[] = [];
  private readonly anchors = new Map<string, Measured>();
  private readonly aliases = { count: 0, bytes: 0 };
  private readonly cursor = { event: 0, line: 1, lineEnd: -1 };

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly events: Event[],
  ) {
    this.cursor.lineEnd = text.indexOf("\n");
  }

  document(): Tree {
    const documents: Tree[] = [];
    for (; this.next()?.type === EVENT_ID.DOCUMENT; this.next()) {
      documents.push(this.value([]).tree);
    }
    const [first, second] = documents.filter((tree) => tree.kind !== "scalar" || tree.value);
    if (second) {
      throw new Unreadable(second.line, "A second YAML document starts here. Remove the `---`.");
    }
    if (!first) {
      throw new Unreadable(1, "The file is empty. Start it with `version: 1` and `projects:`.");
    }
    return first;
  }

  private next(): Event | undefined {
    return this.events[this.cursor.event++];
  }

  /** Events come in the order of the text. One with no offset stays on the line before it. */
  private placeAt(offset: number): Place {
    const { cursor } = this;
    while (cursor.lineEnd !== -1 && cursor.lineEnd < offset) {
      cursor.line += 1;
      cursor.lineEnd = this.text.indexOf("\n", cursor.lineEnd + 1);
    }
    return { file: this.file, line: cursor.line };
  }

  private value(path: Path): Measured {
    const event = this.next();
    if (!event || event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) {
      throw new TypeError("The YAML parser gave no value where one must be.");
    }
    if (event.type === EVENT_ID.ALIAS) {
      return this.alias(event, path);
    }
    const tag = this.text.slice(event.tagStart, event.tagEnd);
    if (tag !== "" && tag !== "!!str") {
      const message = `YAML reads ${quote(tag)} as a tag. Put a value that starts with ! in quotes.`;
      throw new Unreadable(this.placeAt(event.tagStart).line, message);
    }
    const measured =
      event.type === EVENT_ID.SCALAR ? this.scalar(event) : this.collection(event, path);
    if (measured.depth > LIMITS.configDepth) {
      throw new Unreadable(this.cursor.line, TOO_DEEP);
    }
    if (event.anchorStart !== -1) {
      this.anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), measured);
    }
    return measured;
  }

  private scalar(event: ScalarEvent): Measured {
    const written = getScalarValue(this.text, event);
    const isText = event.style !== SCALAR_STYLE.PLAIN || event.tagStart !== -1;
    const value = isText ? written : CORE_SCHEMA.resolveImplicitScalarTag(written).value;
    const tree: Tree = { ...this.placeAt(event.valueStart), kind: "scalar", value };
    return { tree, bytes: VALUE_BYTES + written.length, depth: 0 };
  }

  private alias(event: AliasEvent, path: Path): Measured {
    const place = this.placeAt(event.anchorStart);
    const name = this.text.slice(event.anchorStart, event.anchorEnd);
    const target = this.anchors.get(name);
    if (!target) {
      const message = `YAML reads ${quote(`*${name}`)} as an alias, and no anchor before it has that name. Put a value that starts with * in quotes.`;
      this.errors.push({ ...place, path: pathText(path), message });
      return { tree: { ...place, kind: "scalar", value: `*${name}` }, bytes: 0, depth: 0 };
    }
    this.aliases.count += 1;
    this.aliases.bytes += target.bytes;
    if (this.aliases.count > LIMITS.configAliases) {
      const message = `The file has more than the limit of ${LIMITS.configAliases} aliases. Write some of them out.`;
      throw new Unreadable(place.line, message);
    }
    if (this.aliases.bytes > MAX_EXPANDED_BYTES) {
      const message = `The aliases expand past the limit of ${megabytes(MAX_EXPANDED_BYTES)}. Use fewer aliases inside anchors.`;
      throw new Unreadable(place.line, message);
    }
    return { ...target, tree: { ...target.tree, ...place } };
  }

  private collection(event: SequenceEvent | MappingEvent, path: Path): Measured {
    const place = this.placeAt(event.start);
    const isList = event.type === EVENT_ID.SEQUENCE;
    const children: Tree[] = [];
    const size = { bytes: VALUE_BYTES, depth: 1 };
    while (this.events[this.cursor.event]?.type !== EVENT_ID.POP) {
      const child = this.value([...path, isList ? children.length : keyText(children.at(-1))]);
      children.push(child.tree);
      size.bytes += child.bytes;
      size.depth = Math.max(size.depth, child.depth + 1);
    }
    this.next();
    const tree: Tree = isList
      ? { ...place, kind: "list", items: children }
      : { ...place, kind: "mapping", entries: entriesOf(children, path, this.errors) };
    return { tree, ...size };
  }
}
