import { ThreadEncoder } from '@slicedb/core';
import { readerFor } from '@slicedb/formats';
import type { EncoderFactory } from '@slicedb/worker';

export const createEncoder: EncoderFactory = async (plan) => ThreadEncoder.create(plan, await readerFor(plan.file));
