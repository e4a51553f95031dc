import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { LoadOptions, Piece, RowProblem } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { csvLine, neutralised } from './csv-output.ts';
import { DelimitedRows } from './delimited/rows.ts';
import { fileError } from './input/file-errors.ts';
import { Lines, walk } from './input/lines.ts';
import type { Proposal } from './job.ts';

const FLUSH_AT = 256 * 1024;

/** The rows that a load leaves out. An earlier file of that name stays until the load has committed. */
export class RejectsFile {
  readonly #name: string;
  readonly #isCsv: boolean;
  /** Absent for a device or a pipe, which is written directly. */
  readonly #move: { from: string; to: string } | undefined;
  readonly #descriptor: number;
  #isOpen = true;
  readonly #discardAtExit = () => this.discard();

  constructor(path: string, input: string) {
    this.#name = path;
    this.#isCsv = /\.csv$/i.test(path);
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      const source = statSync(input === '-' ? '/dev/stdin' : input, { throwIfNoEntry: false });
      if (existing?.isFile() && existing.ino === source?.ino && existing.dev === source.dev) {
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

  /** Finds each problem's row in the input. `unit` says what the numbers count. */
  async write(problems: RowProblem[], { layout, span }: Proposal, unit: string, options: LoadOptions): Promise<void> {
    const reasons = new Map<number, string>();
    for (const { line, message } of problems) reasons.set(line, reasons.get(line) ?? message);
    if (reasons.size === 0) return;
    const open = (piece: Piece) =>
      layout.format === 'json'
        ? new Lines(layout.file, piece)
        : new DelimitedRows(layout.table.file, piece, layout.table.dialect, layout.table.width);
    let pending = this.#isCsv ? csvLine([unit, 'reason', 'row']) : '';
    const visit = (rows: Lines, line: number) => {
      const reason = reasons.get(line);
      if (reason === undefined) return;
      pending += this.#isCsv
        ? csvLine([String(line), neutralised(reason), neutralised(rows.text())])
        : `${JSON.stringify({ [unit]: line, reason, row: rows.text() })}\n`;
      if (pending.length < FLUSH_AT) return;
      this.#append(pending);
      pending = '';
    };
    await walk(span, open, visit, options);
    this.#append(pending);
  }

  keep(): void {
    this.#close();
    if (this.#move) renameSync(this.#move.from, this.#move.to);
  }

  /** Does nothing after `keep`. */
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
