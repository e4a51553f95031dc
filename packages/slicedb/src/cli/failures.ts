/** The command line is wrong. Exit code 2. */
export class UsageError extends Error {}

/** The command could not do what was asked, for a reason that its message gives in full. Exit code 1. */
export class Failure extends Error {
  /** Further lines, such as the way out. */
  readonly advice: string[];

  constructor(message: string, ...advice: string[]) {
    super(message);
    this.advice = advice;
  }
}

/** Whoever read standard output has had enough, as `head` does. It is no failure. */
export class OutputClosed extends Error {}
