export * from './builder.ts';
export type { Address } from './exports.ts';
export { type FileSource, Kernel, newSourceId } from './kernel.ts';
export * from './memtable.ts';
export * from './merge.ts';
export { adoptKernelModule, type KernelModule, kernelModule } from './module.ts';
export * from './rows.ts';
export { type FileLocation, LONGEST_INLINE_VALUE, Stack } from './stack.ts';
export * from './value-rows.ts';
