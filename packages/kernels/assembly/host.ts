// What the kernels ask of JavaScript. Any of these may throw, so a kernel's structures are whole whenever it calls one.

/** Reads at least `length` bytes of a run file and at most `most`, and gives how many. */
export declare function readFile(folder: u32, file: u32, offset: u32, length: u32, most: u32, target: usize): u32;

/** Throws for a block whose checksum is wrong. */
export declare function badBlock(folder: u32, file: u32, offset: u32): void;

/** Appends to the run file that is being written. */
export declare function writeFile(source: usize, length: u32): void;

/** Writes to a sort's temporary file, and gives the number by which `readFile` finds the bytes. */
export declare function writeChunk(source: usize, length: u32): u32;

/** Appends a large value to the same file, and gives its checksum. In folder 0, `offset` is an address. */
export declare function copyValue(folder: u32, file: u32, offset: u32, length: u32, checksum: u32): u32;

/** The `Bytes` in which a sorter lists the entries of a stream. */
export declare function listOfStream(stream: u32): usize;

/** Asks for the value of a cell that the kernel cannot read. The answer comes through `setOddCell`, or is false. */
export declare function readOddCell(column: u32, start: usize, end: usize): bool;

/** Throws, as keys have come out of order. */
export declare function outOfOrder(): void;
