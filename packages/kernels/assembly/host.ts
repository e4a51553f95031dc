// The JavaScript functions that the kernels import, implemented in ../src/kernel.ts. Any of them may throw, so
// long-lived structures such as the block cache must be consistent whenever a kernel calls one. A merge that an
// exception has interrupted cannot continue, and can only be freed.

/** Reads between `length` and `most` bytes of a run file into `target`, and returns the number read. */
export declare function readFile(folder: u32, file: u32, offset: u32, length: u32, most: u32, target: usize): u32;

/** Throws the error for a block whose checksum is wrong. */
export declare function badBlock(folder: u32, file: u32, offset: u32): void;

/** Appends to the run file that is being written. */
export declare function writeFile(source: usize, length: u32): void;

/** Writes a chunk to a sort's temporary file. Returns the file number to pass to `readFile` to read the chunk back. */
export declare function writeChunk(source: usize, length: u32): u32;

/**
 * Appends a large value to the run file that is being written, and returns its checksum. The first three arguments
 * locate the value. If `folder` is 0, `offset` is an address in the kernel's memory.
 */
export declare function copyValue(folder: u32, file: u32, offset: u32, length: u32, checksum: u32): u32;

/** Returns the address of the `Bytes` that lists the entries of one stream (see `BatchEntry.stream`) for sorting. */
export declare function listOfStream(stream: u32): usize;

/**
 * Asks JavaScript to convert a cell that the kernel cannot parse. JavaScript delivers the result through `setOddCell`
 * and returns true, or returns false if it cannot convert the cell.
 */
export declare function readOddCell(column: u32, start: usize, end: usize): bool;

/** Throws the error for a merge source whose keys are out of order. */
export declare function outOfOrder(): void;
