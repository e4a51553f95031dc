import type { Exports } from './exports.ts';
import { BINARY } from './generated/binary.ts';

/** The compiled kernels. It survives structured cloning, so threads can share the machine code. */
export type KernelModule = object;

// Node's types leave WebAssembly to the library of the DOM.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => KernelModule;
  Instance: new (module: KernelModule, imports: { host: object }) => { exports: Exports };
};

let compiled: KernelModule | undefined;

export function kernelModule(): KernelModule {
  compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64'));
  return compiled;
}

export function adoptKernelModule(module: KernelModule): void {
  compiled = module;
}

export const instantiate = (host: object): Exports => new WebAssembly.Instance(kernelModule(), { host }).exports;
