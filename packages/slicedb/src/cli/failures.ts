/** Thrown if the command line is invalid. The exit code is 2. */
export class UsageError extends Error {}

/** The command failed for a reason that the message explains, so no stack trace is shown. The exit code is 1. */
export class Failure extends Error {
  /** Extra lines to print after the message, such as how to fix the problem. */
  readonly advice: string[];

  constructor(message: string, ...advice: string[]) {
    super(message);
    this.advice = advice;
  }
}

/** The reader of standard output has closed the pipe, as `head` does. This is not a failure, and the exit code is 0. */
export class OutputClosed extends Error {}
