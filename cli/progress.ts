import { warn } from './messages.ts';

/** Quick work shows no bar at all. */
const FIRST_DRAW_MS = 300;
const REDRAW_MS = 100;
const BAR_COLUMNS = 24;
const CLEAR_LINE = '\r\x1b[K';

type Terminal = Pick<NodeJS.WriteStream, 'write' | 'isTTY'>;

/** A bar on the last line of a terminal, with messages above it. Anywhere but a terminal, only the messages appear. */
export class Progress {
  private readonly stream: Terminal;
  private readonly now: () => number;
  private readonly started: number;
  private nextDraw: number;
  private shown = false;

  constructor(stream: Terminal = process.stderr, now: () => number = () => performance.now()) {
    this.stream = stream;
    this.now = now;
    this.started = now();
    this.nextDraw = this.started + FIRST_DRAW_MS;
  }

  /** `fraction` is of all the work, from 0 to 1, or undefined where its amount is unknown. */
  update(label: string, fraction: number | undefined): void {
    if (!this.stream.isTTY || process.env.TERM === 'dumb' || this.now() < this.nextDraw) return;
    this.nextDraw = this.now() + REDRAW_MS;
    const seconds = (this.now() - this.started) / 1000;
    const status = fraction === undefined ? `${clock(seconds)} so far` : bar(Math.min(1, fraction), seconds);
    // Wrapping is off while the line is drawn, since a wrapped line could not be cleared and names vary in width.
    this.stream.write(`${CLEAR_LINE}\x1b[?7l${status}  ${label}\x1b[?7h`);
    this.shown = true;
  }

  say(message: string): void {
    this.clear();
    this.stream.write(`${message}\n`);
  }

  readonly warn = (message: string): void => {
    this.clear();
    warn(message);
  };

  clear(): void {
    if (this.shown) this.stream.write(CLEAR_LINE);
    this.shown = false;
  }
}

function bar(fraction: number, seconds: number): string {
  const filled = '█'.repeat(Math.round(fraction * BAR_COLUMNS)).padEnd(BAR_COLUMNS, '░');
  const left = fraction > 0 && seconds >= 2 ? `  ${clock((seconds * (1 - fraction)) / fraction)} left` : '';
  return `${filled} ${String(Math.floor(100 * fraction)).padStart(3)}%${left}`;
}

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
