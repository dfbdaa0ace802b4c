// The zones of MIDI Polyphonic Expression, in which each note has a channel of its own. Channels count from 0.
import type { MidiControllerEvent } from 'midi-file';

const CONTROLLER = { dataEntry: 6, unregisteredLow: 98, unregisteredHigh: 99, parameterLow: 100, parameterHigh: 101 };
const ZONE_PARAMETER = 6;
const LAST_CHANNEL = 15;

export class MpeZones {
  /** The number of member channels above channel 0, and below the last. */
  private lower = 0;
  private upper = 0;
  private readonly parameters = new Map<number, { high?: number; low?: number }>();

  hear({ channel, controllerType, value }: MidiControllerEvent): void {
    const { high, low } = this.parameters.get(channel) ?? {};
    if (controllerType === CONTROLLER.parameterHigh) this.parameters.set(channel, { high: value, low });
    if (controllerType === CONTROLLER.parameterLow) this.parameters.set(channel, { high, low: value });
    if (controllerType === CONTROLLER.unregisteredLow || controllerType === CONTROLLER.unregisteredHigh)
      this.parameters.delete(channel);
    if (controllerType !== CONTROLLER.dataEntry || high !== 0 || low !== ZONE_PARAMETER) return;
    // The newer zone takes channels from the older.
    const left = Math.max(0, LAST_CHANNEL - 1 - value);
    if (channel === 0) [this.lower, this.upper] = [value, Math.min(this.upper, left)];
    if (channel === LAST_CHANNEL) [this.lower, this.upper] = [Math.min(this.lower, left), value];
  }

  /** For a member of a zone, the channel whose pedal and other controllers it also obeys. */
  managerOf(channel: number): number | undefined {
    if (channel > 0 && channel <= this.lower) return 0;
    return channel < LAST_CHANNEL && channel >= LAST_CHANNEL - this.upper ? LAST_CHANNEL : undefined;
  }
}
