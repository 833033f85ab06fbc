export const STATUS = { fine: 0, findings: 1, failed: 2 } as const;
export type Status = (typeof STATUS)[keyof typeof STATUS];

/** The job cannot be done, for a reason that the user can act on. Ends the run with status 2. */
export class Failure extends Error {
  readonly lines: readonly string[];

  constructor(message: string | readonly string[]) {
    const lines = typeof message === 'string' ? [message] : message;
    super(lines.join('\n'));
    this.lines = lines;
  }
}
