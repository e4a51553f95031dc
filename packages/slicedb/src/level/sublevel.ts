import { type AbstractDeferOptions, type AbstractLevel, AbstractSublevel } from 'abstract-level';
import { CopyingBatch } from './chained-batch.ts';
import { inCallersContext } from './deferred.ts';

const SublevelBase = AbstractSublevel as new (
  db: object,
  name: string | string[],
  options: object,
) => AbstractLevel<unknown>;

/** A sublevel that copies a chained batch's buffers and keeps a deferred call's context, as `SliceLevel` does. */
export class SliceSublevel extends SublevelBase {
  override defer(fn: () => void, options?: AbstractDeferOptions): void {
    super.defer(inCallersContext(fn), options);
  }

  override deferAsync<T>(fn: () => Promise<T>, options?: AbstractDeferOptions): Promise<T> {
    return super.deferAsync(inCallersContext(fn), options);
  }

  protected _chainedBatch(): CopyingBatch {
    return new CopyingBatch(this);
  }

  protected _sublevel(name: string | string[], options: object): SliceSublevel {
    return new SliceSublevel(this, name, options);
  }
}
