// Reads the iterable that the user has given to `load()`.
import { passingErrors, thrownByUser } from '../caller-errors.ts';
import type { Reading } from '../transaction/load-sources.ts';
import { warnOfFailure } from '../warning.ts';
import type { Job } from './job.ts';

/** Handles one record. If it returns a promise, the next record is read once that has resolved. */
type Take = (record: unknown) => Promise<void> | undefined;

export async function readSource(source: Iterable<unknown>, take: Take): Promise<void> {
  let isTaking = false;
  try {
    for (const record of source) {
      isTaking = true;
      const taking = take(record);
      if (taking) await taking;
      isTaking = false;
    }
  } catch (error) {
    throw isTaking ? error : thrownByUser(error);
  }
}

/** Like `readSource`, but it stops waiting for the source when the load is aborted or the store is closed. */
export function readAsyncSource(job: Job, source: AsyncIterable<unknown>, take: Take): Promise<void> {
  const { store, locator, loader, options } = job;
  const signals = options.signal ? [options.signal, store.closing] : [store.closing];
  const reading: Reading = {
    database: locator.known.record.name,
    blocksReslice: loader.blocksReslice,
    awaited: undefined,
  };
  return store.loadSources.read(reading, () =>
    readUntilAborted(passingErrors(() => source[Symbol.asyncIterator]())(), signals, reading, take),
  );
}

/** The whole loop races against the signals, and not each step, because every promise is slow in a tracked context. */
async function readUntilAborted(
  iterator: AsyncIterator<unknown>,
  signals: AbortSignal[],
  reading: Reading,
  take: Take,
): Promise<void> {
  let interrupt: (reason: unknown) => void;
  const onAbort = (): void => {
    // While a record is being taken, the loop itself stops, so that the load does not end before that work has.
    if (reading.awaited !== undefined) interrupt(signals.find(({ aborted }) => aborted)?.reason);
  };
  const readAll = async (): Promise<void> => {
    for (let count = 1; ; count++) {
      for (const signal of signals) signal.throwIfAborted();
      reading.awaited = count;
      const step = await iterator.next();
      reading.awaited = undefined;
      if (step.done) return;
      for (const signal of signals) signal.throwIfAborted();
      const taking = take(step.value);
      if (taking) await taking;
    }
  };
  for (const signal of signals) signal.addEventListener('abort', onAbort);
  try {
    await new Promise<void>((resolve, reject) => {
      interrupt = reject;
      readAll().then(resolve, (error: unknown) => reject(reading.awaited === undefined ? error : thrownByUser(error)));
    });
  } catch (error) {
    // This is not awaited, because a stalled source would never end.
    end(iterator).catch((cause: unknown) => warnOfFailure("Closing a failed load's source", cause));
    throw error;
  } finally {
    for (const signal of signals) signal.removeEventListener('abort', onAbort);
  }
}

async function end(iterator: AsyncIterator<unknown>): Promise<void> {
  await iterator.return?.();
}
