import { closeSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import type { LoadOptions, Piece, RowProblem } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { openFile } from '@slicedb/storage';
import { csvLine, neutralised } from './csv-output.ts';
import { DelimitedRows } from './delimited/rows.ts';
import { fileError } from './input/file-errors.ts';
import type { Proposal } from './input/job.ts';
import { Lines, type Span, walk } from './input/lines.ts';
import type { Layout } from './read-piece.ts';
import { Replacement } from './replacement.ts';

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
 * The `--rejects` file, which lists the rows that a load skipped, as CSV or JSON Lines. It replaces an existing file
 * just before the commit, so that a failure to do so stops the load. If the commit fails, the old file is put back.
 */
export class RejectsFile {
  readonly #name: string;
  readonly #isCsv: boolean;
  /** Undefined for a device or a pipe, which is written directly. */
  readonly #replacement: Replacement | undefined;
  readonly #namesFiles: boolean;
  #descriptor: number;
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
        this.#replacement = new Replacement(existing ? realpathSync(path) : path);
      }
      this.#descriptor = this.#replacement ? this.#replacement.create() : openFile(path, 'a');
    } catch (error) {
      throw fileError(`write ${path}`, error);
    }
    process.on('exit', this.#discardAtExit);
  }

  /** Starts the file again, if an earlier attempt to commit has installed it. */
  begin(): void {
    const replacement = this.#replacement;
    if (this.#isOpen || !replacement) return;
    this.#descriptor = this.#writing(() => replacement.create());
    this.#isOpen = true;
    this.#hasHeader = false;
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

  /** Closes the file and moves it to its final path. Call it before the commit. */
  install(): void {
    if (!this.#replacement) return;
    this.#writing(() => {
      this.#close();
      this.#replacement?.install();
    });
  }

  /** Makes the replacement final. Call it after the commit. */
  keep(): void {
    this.#replacement?.keep();
  }

  /** Closes the file. Unless `keep` was called, it also removes the file and puts the old one back. */
  discard(): void {
    process.off('exit', this.#discardAtExit);
    this.#replacement?.undo();
    this.#close();
  }

  #append(text: string): void {
    this.#writing(() => writeFileSync(this.#descriptor, text));
  }

  #writing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw fileError(`write ${this.#name}`, error);
    }
  }

  #close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    closeSync(this.#descriptor);
  }
}
