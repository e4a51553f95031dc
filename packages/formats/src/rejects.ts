import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { LoadOptions, Piece, RowProblem } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { csvLine, neutralised } from './csv-output.ts';
import { DelimitedRows } from './delimited/rows.ts';
import { fileError } from './input/file-errors.ts';
import type { Proposal } from './input/job.ts';
import { Lines, type Span, walk } from './input/lines.ts';
import type { Layout } from './read-piece.ts';

/** How many characters of output are buffered before they are written. */
const FLUSH_AT = 256 * 1024;

/** Reads the input again, and calls `visit` with the text of each row whose line number is a key of `lines`. */
async function findRows(
  layout: Layout,
  span: Span,
  lines: ReadonlyMap<number, unknown>,
  options: LoadOptions,
  visit: (line: number, row: string) => void,
): Promise<void> {
  if (layout.format === 'parquet') {
    return (await import('./parquet/read-parquet.ts')).showRows(layout, [...lines.keys()], options, visit);
  }
  const open = (piece: Piece) =>
    layout.format === 'json'
      ? new Lines(layout.file, piece)
      : new DelimitedRows(layout.table.file, piece, layout.table.dialect, layout.table.width);
  await walk(span, open, (rows, line) => lines.has(line) && visit(line, rows.text()), options);
}

/**
 * The `--rejects` file, which lists the rows that a load skipped, as CSV or JSON Lines. It is written under a temporary
 * name, so an existing file is replaced only after the load has committed.
 */
export class RejectsFile {
  readonly #name: string;
  readonly #isCsv: boolean;
  /** The temporary path and the final path. Undefined for a device or a pipe, which is written directly. */
  readonly #move: { from: string; to: string } | undefined;
  readonly #descriptor: number;
  readonly #namesFiles: boolean;
  #isOpen = true;
  #hasHeader = false;
  readonly #discardAtExit = () => this.discard();

  constructor(path: string, inputs: readonly string[]) {
    this.#namesFiles = inputs.length > 1;
    this.#name = path;
    this.#isCsv = /\.csv$/i.test(path);
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      const sources = inputs.map((input) => statSync(input === '-' ? '/dev/stdin' : input, { throwIfNoEntry: false }));
      if (existing?.isFile() && sources.some((source) => existing.ino === source?.ino && existing.dev === source.dev)) {
        throw invalid(`--rejects would overwrite the input, ${path}. Give it another name.`);
      }
      if (!existing || (existing.isFile() && !path.startsWith('/dev/'))) {
        const to = existing ? realpathSync(path) : path;
        this.#move = { from: `${to}.${crypto.randomUUID().slice(0, 8)}.tmp`, to };
      }
      this.#descriptor = this.#move ? openSync(this.#move.from, 'wx') : openSync(path, 'a');
    } catch (error) {
      throw fileError(`write ${path}`, error);
    }
    process.on('exit', this.#discardAtExit);
  }

  /** Appends an entry for each rejected row, with its position, the reason and its text from the input. */
  async write(problems: RowProblem[], file: string, proposal: Proposal<Layout>, options: LoadOptions): Promise<void> {
    const { layout, span, unit = 'line' } = proposal;
    const reasons = new Map<number, string>();
    for (const { line, message } of problems) reasons.set(line, reasons.get(line) ?? message);
    if (reasons.size === 0) return;
    let pending = '';
    await findRows(layout, span, reasons, options, (line, row) => {
      // A row number is written under "line", because the field "row" holds the row's text.
      const place = { ...(this.#namesFiles && { file }), [unit === 'record' ? unit : 'line']: line };
      pending += this.#format({ ...place, reason: reasons.get(line), row });
      if (pending.length < FLUSH_AT) return;
      this.#append(pending);
      pending = '';
    });
    this.#append(pending);
  }

  #format(reject: object): string {
    if (!this.#isCsv) return `${JSON.stringify(reject)}\n`;
    const header = this.#hasHeader ? '' : csvLine(Object.keys(reject));
    this.#hasHeader = true;
    return header + csvLine(Object.values(reject).map((cell) => neutralised(String(cell))));
  }

  /** Closes the file and moves it to its final path. */
  keep(): void {
    this.#close();
    if (this.#move) renameSync(this.#move.from, this.#move.to);
  }

  /** Closes and removes the temporary file. Does nothing after `keep`. */
  discard(): void {
    if (this.#isOpen && this.#move) rmSync(this.#move.from, { force: true });
    this.#close();
  }

  #append(text: string): void {
    try {
      writeFileSync(this.#descriptor, text);
    } catch (error) {
      throw fileError(`write ${this.#name}`, error);
    }
  }

  #close(): void {
    if (this.#isOpen) closeSync(this.#descriptor);
    this.#isOpen = false;
    process.off('exit', this.#discardAtExit);
  }
}
