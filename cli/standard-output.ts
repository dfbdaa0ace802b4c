import { codeOf, fileError } from './file-errors.ts';

/** Standard output for a command that has files to finish even if its reader, such as `head`, leaves early. */
export class StandardOutput {
  /** The reader has left, and whatever is printed is dropped. */
  closed = false;

  constructor() {
    // The program's own handler would end the process. Each write hears of its own failure instead.
    process.stdout.removeAllListeners('error').on('error', () => {});
  }

  async print(piece: string | Uint8Array): Promise<void> {
    if (this.closed) return;
    const error = await new Promise<Error | null | undefined>((settle) => process.stdout.write(piece, settle));
    if (codeOf(error) === 'EPIPE') this.closed = true;
    else if (error) throw fileError(error, 'write', '/dev/stdout');
  }
}
