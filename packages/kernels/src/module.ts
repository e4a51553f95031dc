import type { Exports } from './exports.ts';
import { BINARY } from './generated/binary.ts';

/** The compiled WebAssembly module. It can be sent to a worker thread, so that threads share the machine code. */
export type KernelModule = object;

// TypeScript declares WebAssembly only in its DOM library, and Node's types do not declare it.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => KernelModule;
  Instance: new (module: KernelModule, imports: { host: object }) => { exports: Exports };
};

let compiled: KernelModule | undefined;

export function kernelModule(): KernelModule {
  compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
  return compiled;
}

/** Makes this thread use a module that another thread has compiled. */
export function adoptKernelModule(module: KernelModule): void {
  compiled = module;
}

export const instantiate = (host: object): Exports => new WebAssembly.Instance(kernelModule(), { host }).exports;
