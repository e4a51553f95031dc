// Assembles a nested value from the definition and repetition levels of its leaves. hyparquet's own assembly is not
// used because it names a map's entries by String(key), finds fields by their dotted paths, and does not support the
// list layouts of Avro and Thrift writers.

import { invalid, keepingByteOrderMarks } from '@slicedb/encoding';
import type { SchemaTree } from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decodeVariantColumn } from 'hyparquet/src/variant.js';
import { asText } from '../columns/conversion.ts';
import { quoted } from '../wording.ts';

/**
 * One leaf's entries in one row. An entry here is a value or a null, with its two levels. `values` omits the nulls.
 * `entry` is the read position in the levels and `value` is the read position in `values`. An `Assembly` advances both.
 */
export interface Entries {
  definitions: number[];
  repetitions: number[];
  values: unknown[];
  entry: number;
  value: number;
}

/** A function that builds one field's value from the entries of the leaves, and consumes those entries. */
export type Assembly<T = unknown> = (leaves: Entries[]) => T;

/**
 * A field with its definition and repetition levels. Its leaves have the indexes from `from` up to, but excluding,
 * `to`.
 */
interface Node {
  tree: SchemaTree;
  children: Node[];
  definition: number;
  repetition: number;
  from: number;
  to: number;
}

const isRepeated = ({ tree }: Node): boolean => tree.element.repetition_type === 'REPEATED';

function nodeOf(tree: SchemaTree, above: Pick<Node, 'definition' | 'repetition'>, from: number): Node {
  const kind = tree.element.repetition_type;
  const definition = above.definition + Number(kind !== 'REQUIRED');
  const repetition = above.repetition + Number(kind === 'REPEATED');
  const children: Node[] = [];
  for (const child of tree.children)
    children.push(nodeOf(child, { definition, repetition }, children.at(-1)?.to ?? from));
  return { tree, children, definition, repetition, from, to: children.at(-1)?.to ?? from + 1 };
}

/** Returns whether the field is absent. If so, skips the one placeholder entry in each of its leaves. */
function skipsAbsent({ definition, from, to }: Node, leaves: Entries[]): boolean {
  if (leaves[from].definitions[leaves[from].entry] >= definition) return false;
  for (let leaf = from; leaf < to; leaf++) leaves[leaf].entry++;
  return true;
}

function repeated<T>(node: Node, item: Assembly<T>): Assembly<T[]> {
  return (leaves) => {
    const items: T[] = [];
    if (skipsAbsent(node, leaves)) return items;
    const first = leaves[node.from];
    do items.push(item(leaves));
    while (first.repetitions[first.entry] === node.repetition);
    return items;
  };
}

function field(node: Node): Assembly {
  const read = content(node);
  return isRepeated(node) ? repeated(node, read) : (leaves) => (skipsAbsent(node, leaves) ? null : read(leaves));
}

/** Returns the assembly for the value of a field that is known to be present. */
function content(node: Node): Assembly {
  const { children, tree } = node;
  if (children.length === 0) return (leaves) => takeValue(leaves[node.from]);
  const annotation = tree.element.converted_type ?? tree.element.logical_type?.type;
  const inner = children.length === 1 && isRepeated(children[0]) ? children[0] : undefined;
  if (inner && annotation === 'LIST') return list(tree.element.name, inner);
  if (inner?.children.length === 2 && annotation?.startsWith('MAP')) return map(inner);
  const fields = children.map((child) => [child.tree.element.name, field(child)] as const);
  const struct: Assembly = (leaves) => Object.fromEntries(fields.map(([name, read]) => [name, read(leaves)]));
  if (annotation !== 'VARIANT') return struct;
  return (leaves) => keepingByteOrderMarks(() => decodeVariantColumn(struct(leaves), DEFAULT_PARSERS)) ?? null;
}

function takeValue(leaf: Entries): unknown {
  if (leaf.value === leaf.values.length) throw new Error('the columns of a nested value disagree');
  leaf.entry++;
  return leaf.values[leaf.value++];
}

/**
 * Returns the assembly for a LIST. In legacy layouts the repeated field is the element itself, not a wrapper around it.
 * Parquet's backward-compatibility rules tell the two apart.
 */
function list(name: string, inner: Node): Assembly {
  const [only, second] = inner.children;
  const isElement = !only || second || isRepeated(only) || ['array', `${name}_tuple`].includes(inner.tree.element.name);
  return repeated(inner, isElement ? content(inner) : field(only));
}

function map(pair: Node): Assembly {
  const [key, value] = pair.children.map(field);
  const pairs = repeated(pair, (leaves) => [asText(key(leaves)), value(leaves)] as const);
  return (leaves) => {
    const entries = pairs(leaves);
    const names = new Set<string>();
    for (const [name] of entries) {
      if (name === '__proto__') throw invalid(`has a map with the key '__proto__', which no object can have`);
      if (names.has(name)) throw invalid(`has a map with two keys that are both ${quoted(name)} as text`);
      names.add(name);
    }
    return Object.fromEntries(entries);
  };
}

/** Returns the assembly for a top-level field of the schema. */
export const assemblyOf = (tree: SchemaTree): Assembly => field(nodeOf(tree, { definition: 0, repetition: 0 }, 0));
