import { type FilePlan, RowError, type RowProblem } from '../backend/file-contract.ts';

/** A load numbers the lines of its files in one sequence. This tells which file a number belongs to. */
export class FilePlaces {
  readonly #files: readonly FilePlan[];
  /** For each file that has been begun, how many lines come before it. */
  readonly #offsets: number[] = [];

  constructor(files: readonly FilePlan[]) {
    this.#files = files;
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

  /** Such as "line 7", or "line 7 of b.csv" if there are several files. */
  describe(lineInLoad: number): string {
    const { file, line } = this.#find(lineInLoad);
    const { name, unit = 'line' } = this.#files[file];
    return this.#files.length > 1 ? `${unit} ${line} of ${name}` : `${unit} ${line}`;
  }

  errorOf(problem: RowProblem): RowError {
    const { file, line } = this.#find(problem.line);
    const { name, unit = 'line' } = this.#files[file];
    return new RowError(`${name}, ${unit} ${line}`, { ...problem, line });
  }

  /** Each file's problems, with its own line numbers. */
  divide(problems: readonly RowProblem[]): RowProblem[][] {
    const divided = this.#files.map((): RowProblem[] => []);
    for (const problem of problems) {
      const { file, line } = this.#find(problem.line);
      divided[file].push({ ...problem, line });
    }
    return divided;
  }
}
