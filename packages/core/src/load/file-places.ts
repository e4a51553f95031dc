import { type FilePlan, RowError, type RowProblem } from '../backend/file-contract.ts';

/**
 * A load numbers the lines of all its files in one sequence. This maps such a number back to a file and a line in it.
 */
export class FilePlaces {
  readonly #files: readonly FilePlan[];
  readonly #database: string;
  /** For each file that has been started, the number of lines before it. */
  readonly #offsets: number[] = [];

  constructor(files: readonly FilePlan[], database: string) {
    this.#files = files;
    this.#database = database;
  }

  begin(file: number, linesBefore: number): void {
    this.#offsets[file] = linesBefore;
  }

  #find(line: number): { file: number; line: number } {
    const file = Math.max(
      0,
      this.#offsets.findLastIndex((offset) => offset < line),
    );
    return { file, line: line - this.#offsets[file] };
  }

  /** Returns text such as "line 7", or "line 7 of b.csv" if there are several files. */
  describe(lineInLoad: number): string {
    const { file, line } = this.#find(lineInLoad);
    const { name, unit = 'line' } = this.#files[file];
    return this.#files.length > 1 ? `${unit} ${line} of ${name}` : `${unit} ${line}`;
  }

  errorOf(problem: RowProblem): RowError {
    const { file, line } = this.#find(problem.line);
    const { name, unit = 'line' } = this.#files[file];
    return new RowError(`${name}, ${unit} ${line}`, { ...problem, line, database: problem.database ?? this.#database });
  }

  /** Groups problems by file, and converts their lines to that file's numbering. */
  divide(problems: readonly RowProblem[]): RowProblem[][] {
    const divided = this.#files.map((): RowProblem[] => []);
    for (const problem of problems) {
      const { file, line } = this.#find(problem.line);
      divided[file].push({ ...problem, line });
    }
    return divided;
  }
}
