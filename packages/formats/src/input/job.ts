import type { FilePlan, LoadOptions } from '@slicedb/core';
import type { Column } from '../columns/cells.ts';
import type { Expectations } from '../columns/expectations.ts';
import type { Settings } from '../settings.ts';
import type { Span } from './lines.ts';
import type { Scratch } from './scratch.ts';

/** The settings and services that every step of one `loadFile` call needs. */
export interface Job extends Pick<LoadOptions, 'signal' | 'onProgress'> {
  settings: Settings;
  expected: Expectations;
  scratch: Scratch;
  /** Tells the user what was detected. Repeated messages are dropped. */
  notify(message: string): void;
}

/** A plan for loading one file. Its `notices` are shown to the user only if the load succeeds with this plan. */
export interface Proposal<Layout> extends Pick<FilePlan, 'unit' | 'cuts'> {
  layout: Layout;
  span: Span;
  columns: Column[];
  notices: string[];
}

const SAMPLE_BYTES = 32 * 1024;

/** Returns the rows to infer types from: the whole span for a full scan, and otherwise its first rows. */
export const sampleOf = (span: Span, isFullScan: boolean): Span =>
  isFullScan ? span : { ...span, end: Math.min(span.end, span.start + SAMPLE_BYTES) };
