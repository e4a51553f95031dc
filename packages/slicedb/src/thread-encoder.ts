import { ThreadEncoder } from '@slicedb/core';
import { readerFor } from '@slicedb/formats';
import type { EncoderFactory } from '@slicedb/worker';

/** Creates the encoder that parses and encodes a load's input on a worker thread. */
export const createEncoder: EncoderFactory = async (plan) => ThreadEncoder.create(plan, await readerFor(plan.file));
