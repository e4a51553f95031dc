import { invalid, show } from '@slicedb/encoding';
import type { IndexEntry, Secondary } from '../api/handles.ts';
import type { WriteOptions } from '../api/options.ts';
import type { Index } from '../catalog/secondary-index.ts';
import { deleteListed } from '../load/deletes.ts';
import { checkOptions } from '../options/check.ts';
import { unwrap } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { IndexLocator } from '../transaction/locator.ts';
import type { Store } from '../transaction/store.ts';
import { writableTable } from '../write/cursor-writes.ts';
import { ReaderHandle } from './reader.ts';

export class SecondaryHandle<S, K, V>
  extends ReaderHandle<Index, S, V, IndexEntry<S, K, V>, K>
  implements Secondary<S, K, V>
{
  static {
    wrapPublicMethods(SecondaryHandle);
  }

  readonly #locator: IndexLocator;

  constructor(store: Store, index: Index) {
    const locator = new IndexLocator(store, index);
    super(index.record.name, locator);
    this.#locator = locator;
  }

  static locatorOf(given: unknown, store: Store): IndexLocator {
    const secondary = unwrap(given);
    if (secondary instanceof SecondaryHandle && secondary.#locator.store === store) return secondary.#locator;
    throw invalid(`${show(secondary)} is not an index of this store. Use what associate() gave.`);
  }

  async delete(key: S, options?: WriteOptions): Promise<boolean> {
    checkOptions('delete', options);
    const locator = this.#locator;
    locator.store.checkWritable(locator.known.label);
    const encoded = locator.known.keys.encode(key);
    return deleteListed(locator, encoded, options);
  }

  /** The public type of an index has no `put`. This method exists only to give JavaScript callers a clear error. */
  async put(): Promise<void> {
    writableTable(this.#locator.known);
  }
}
