import { Subscription, type Observable } from 'rxjs';
import type { Packet } from '../declare/port.ts';
import { planContext, runContext, type Environment, type Step, type Tap } from '../plan/plan.ts';
import { Channel, Outlet } from './channel.ts';
import type { Inlet } from './join.ts';
import { nodeFailure } from './node-failure.ts';
import type { Profiler } from './profiler.ts';
import { startNode } from './start-node.ts';
import type { NodeListener } from './stepped-node.ts';

interface RunningNode {
  readonly step: Step;
  inputs: Readonly<Record<string, Inlet>>;
  tick?: (seconds: number) => void;
  readonly outlets: readonly Outlet[];
  readonly subscription: Subscription;
  /** It is being taken out, and only ends its events. */
  retiring: boolean;
}

/** Loads what the steps need. A circuit is synchronous, so this comes first. */
export async function prepareSteps(steps: readonly Step[], environment: Environment): Promise<void> {
  const prepare = async (step: Step): Promise<void> => {
    try {
      await step.definition.prepare?.(planContext(step, environment));
    } catch (error) {
      throw nodeFailure(step, error);
    }
  };
  await Promise.all(steps.map(prepare));
}

/**
 * Running nodes and the wires between them. Packets are pushed in where a source would send them, and have passed
 * through the whole graph when `push` returns. A node's error is thrown from the call that caused it.
 */
export class Circuit {
  readonly #environment: Environment;
  readonly #profiler?: Profiler;
  readonly #channels = new Map<string, Channel>();
  readonly #nodes = new Map<string, RunningNode>();
  /** Live, a finished value stays open until the input ends, because a rewire may give it another. */
  readonly #settledValues = new Set<Channel>();
  #ending = false;
  #wires = new Subscription();
  #failure?: Error;

  constructor(environment: Environment, profiler?: Profiler) {
    this.#environment = environment;
    this.#profiler = profiler;
  }

  /** Makes the circuit match these steps. It may be called while sound runs: unchanged nodes keep their state. */
  rewire(steps: readonly Step[]): void {
    const wanted = new Map(steps.filter((step) => !step.definition.source).map((step) => [step.id, step]));
    for (const [id, node] of this.#nodes) {
      if (wanted.get(id)?.setupKey === node.step.setupKey && !node.subscription.closed) continue;
      this.#retire(node);
      this.#nodes.delete(id);
    }
    this.#wires.unsubscribe();
    this.#wires = new Subscription();
    // Wiring in the steps' order lets a running estimate update before the nodes that read it.
    for (const step of wanted.values()) {
      const node = this.#nodes.get(step.id) ?? this.#start(step);
      for (const [name, tap] of Object.entries(step.inputs)) {
        this.#wires.add(this.#channel(tap).connect(node.inputs[name]));
      }
    }
    this.#throwFailure();
  }

  /** The ids of the nodes that an error has stopped. The next `rewire` that names them starts them afresh. */
  failedNodes(): string[] {
    return [...this.#nodes].filter(([, node]) => node.subscription.closed).map(([id]) => id);
  }

  packets(tap: Tap): Observable<Packet> {
    return this.#channel(tap).watch();
  }

  push(tap: Tap, packet: Packet): void {
    this.#channel(tap).send(packet.data, packet.index);
    this.#throwFailure();
  }

  /** Tells the nodes how far live input has come, so that they send the events that they were holding until then. */
  tick(seconds: number): void {
    for (const node of this.#nodes.values()) node.tick?.(seconds);
    this.#throwFailure();
  }

  /** Ends a pushed stream, which flushes the nodes behind it. */
  end(tap: Tap): void {
    this.#ending = true;
    for (const channel of this.#settledValues) channel.complete();
    this.#channel(tap).complete();
    this.#throwFailure();
  }

  /** Stops every node at once, without flushing. */
  dispose(): void {
    this.#wires.unsubscribe();
    for (const node of this.#nodes.values()) node.subscription.unsubscribe();
    this.#nodes.clear();
  }

  #channel({ address, format }: Tap): Channel {
    // After a rewire an address may carry something else, which its old readers must not see.
    const name = `${address} ${format.type} ${format.timing}`;
    let channel = this.#channels.get(name);
    if (!channel) {
      channel = new Channel(format.timing);
      this.#channels.set(name, channel);
    }
    return channel;
  }

  #start(step: Step): RunningNode {
    const outlets = Object.entries(step.outputs).map(
      ([port, tap]) => new Outlet(port, this.#channel(tap), tap.format.timing),
    );
    const node: RunningNode = { step, inputs: {}, outlets, subscription: new Subscription(), retiring: false };
    this.#nodes.set(step.id, node);
    const listener: NodeListener = {
      complete: () => {
        if (!node.retiring) for (const tap of Object.values(step.outputs)) this.#finish(tap);
      },
      error: (error) => {
        if (!node.retiring) this.#failure ??= nodeFailure(step, error);
        node.subscription.unsubscribe();
      },
    };
    const context = runContext(step, this.#environment);
    const started = startNode({ step, context, outlets, listener, profiler: this.#profiler });
    node.inputs = started.inputs;
    node.tick = started.tick;
    node.subscription.add(started.stop);
    return node;
  }

  #finish(tap: Tap): void {
    const staysOpen = this.#environment.live && !this.#ending && tap.format.timing === 'value';
    if (staysOpen) this.#settledValues.add(this.#channel(tap));
    else this.#channel(tap).complete();
  }

  /** Lets a node that sends events finish them, so that it leaves no note hanging. */
  #retire(node: RunningNode): void {
    node.retiring = true;
    for (const outlet of node.outlets) outlet.isOpen &&= outlet.timing === 'events';
    if (node.outlets.some(({ isOpen }) => isOpen)) {
      for (const input of Object.values(node.inputs)) input.complete();
    }
    node.subscription.unsubscribe();
  }

  #throwFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure;
  }
}
