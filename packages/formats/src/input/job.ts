import type { FilePlan, LoadOptions } from '@slicedb/core';
import type { Column } from '../columns/cells.ts';
import type { Expectations } from '../columns/expectations.ts';
import type { Settings } from '../settings.ts';
import type { Span } from './lines.ts';
import type { Scratch } from './scratch.ts';

/** What every step of one file load needs. */
export interface Job extends Pick<LoadOptions, 'signal' | 'onProgress'> {
  settings: Settings;
  expected: Expectations;
  scratch: Scratch;
  /** Says what was detected. It says nothing twice. */
  notify(message: string): void;
}

/** How to load a file, and what to say if that holds. */
export interface Proposal<Layout> extends Pick<FilePlan, 'unit' | 'cuts'> {
  layout: Layout;
  span: Span;
  columns: Column[];
  notices: string[];
}

const SAMPLE_BYTES = 32 * 1024;

/** The rows to infer types from. */
export const sampleOf = (span: Span, isThorough: boolean): Span =>
  isThorough ? span : { ...span, end: Math.min(span.end, span.start + SAMPLE_BYTES) };
