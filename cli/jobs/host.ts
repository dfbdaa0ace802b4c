// What a job needs from the place where it runs.
import type { Run } from '../../library/run.ts';

/** What belongs to the place where jobs run, and never comes with a job. */
export interface Workplace {
  /** Paths of the user's node modules. */
  readonly nodes?: readonly string[];
  /** Bytes that a search may keep of the streams that it has computed. */
  readonly cacheBytes?: number;
}

/** What a job says to whoever asked for it. The job waits for a returned promise. */
export interface JobHost {
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (share: number | undefined) => void | Promise<void>;
  /** The input is open and the patch fits it. This comes before any `write`. */
  readonly onOpen?: () => void;
  /** Gets the run before it starts, to watch more of it. Only a job in the host's own thread calls it. */
  readonly onRun?: (run: Run) => void;
  /** The next piece of one of the job's formats, by its index. */
  readonly write?: (output: number, piece: string | Uint8Array) => void | Promise<void>;
}
