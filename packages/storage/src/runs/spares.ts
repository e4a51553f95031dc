// A spare is a second copy of a small file on which much data depends. A slice keeps one of its manifest, and of each
// run file of the trees that describe the other trees. Only `salvage` takes data from the spares.
import { readWholeFile, writeWholeFile } from '../disk/whole-files.ts';
import { filesOf, type StoredTree } from './run.ts';
import type { RunFolder } from './run-folder.ts';
import { SLICE_MANIFEST_FILE, TEMPORARY_FILE } from './slice-manifest.ts';

export const SPARE_MANIFEST_FILE = `${SLICE_MANIFEST_FILE}.spare`;
const SPARE_RUN_FILE = /^\d+\.spare$/;

export const isSpare = (name: string): boolean => name === SPARE_MANIFEST_FILE || SPARE_RUN_FILE.test(name);

export const sparePathOf = ({ path }: RunFolder, file: number): string => `${path}/${file}.spare`;

/** Keeps the spares of one slice up to date. */
export class Spares {
  readonly #folder: RunFolder;
  readonly #vitalTrees: readonly number[];
  /** The numbers of the run files that have a spare. */
  readonly #copied: Set<number>;

  constructor(folder: RunFolder, vitalTrees: readonly number[]) {
    const names = folder.cache.disk.list(folder.path).filter((name) => SPARE_RUN_FILE.test(name));
    this.#folder = folder;
    this.#vitalTrees = vitalTrees;
    this.#copied = new Set(names.map((name) => Number.parseInt(name, 10)));
  }

  /**
   * Called after the slice manifest has been replaced, so that a spare never lists a file that was discarded. The
   * renames are not synced, since a power cut can only leave a spare that is missing or one change behind.
   */
  update(manifest: Uint8Array[], trees: ReadonlyMap<number, StoredTree>): void {
    const folder = this.#folder;
    const { disk } = folder.cache;
    const vital = filesOf(this.#vitalTrees.flatMap((tree) => trees.get(tree)?.runs ?? [])).map(({ number }) => number);
    this.#write(`${folder.path}/${SPARE_MANIFEST_FILE}`, manifest);
    for (const number of vital.filter((number) => !this.#copied.has(number))) {
      this.#write(sparePathOf(folder, number), [readWholeFile(disk, folder.pathOf(number))]);
      this.#copied.add(number);
    }
    for (const number of [...this.#copied].filter((number) => !vital.includes(number))) {
      disk.remove(sparePathOf(folder, number));
      this.#copied.delete(number);
    }
  }

  #write(path: string, parts: Uint8Array[]): void {
    const { disk } = this.#folder.cache;
    const temporary = `${this.#folder.path}/${TEMPORARY_FILE}`;
    writeWholeFile(disk, temporary, parts);
    disk.rename(temporary, path);
  }
}
