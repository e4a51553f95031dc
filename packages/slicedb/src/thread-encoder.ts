import { ThreadEncoder } from '@slicedb/core';
import { readPiece } from '@slicedb/formats';
import type { EncoderFactory } from '@slicedb/worker';

export const createEncoder: EncoderFactory = (plan) => ThreadEncoder.create(plan, readPiece);
