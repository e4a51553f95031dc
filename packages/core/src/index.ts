export type * from './api/file-options.ts';
export type * from './api/handles.ts';
export type * from './api/options.ts';
export type * from './api/reports.ts';
export * from './errors.ts';
export * from './load/file-contract.ts';
export { TupleInput } from './tuple-io/tuple-input.ts';
export { TupleOutput } from './tuple-io/tuple-output.ts';
