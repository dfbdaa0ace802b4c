// Every change of one step that fits a patch: a stage bypassed or replaced, one inserted, or a free input fed.
import type { NodeSet } from '../../../graph-runtime/declare/node-set.ts';
import type { Port } from '../../../graph-runtime/declare/port.ts';
import { own, splitAddress, type Patch } from '../../../graph-runtime/document/patch.ts';
import { describeNode } from '../../../graph-runtime/plan/describe-node.ts';
import { mapValues, type Plan, type Tap } from '../../../graph-runtime/plan/plan.ts';
import { planPatch } from '../../../graph-runtime/plan/plan-patch.ts';
import { addressIn, type Stage, stagesBehind } from '../../scales/stages.ts';
import { nodeOf } from '../../wires.ts';
import { Rewiring } from './rewiring.ts';
import { type Branch, type Part, SALIENCE_TYPES, type Stock } from './stock.ts';

export interface Move {
  /** Such as "Insert smooth after quantise". They also tell a move from the others, from one round to the next. */
  readonly words: string;
  /** The path of the stage that it takes out, if that is all it does. */
  readonly bypasses?: string;
  /** It changes saliences or pitches only, so the costly front of the patch need not run again. */
  readonly late: boolean;
  /** It is tried only to learn what its stage is worth. */
  readonly onlyMeasured?: boolean;
  /** The result may still fail the patch's check. */
  apply(): Patch;
}

/** An output in the same graph, or a preset's branch. */
type Source = string | Branch;
type Sources = Readonly<Record<string, Source>>;

const BOUNDARIES = ['inlet', 'carry', 'audio-in'];
/** The types for which another paper's whole branch is tried in place of a stage. */
const EXCHANGED_TYPES = ['lag', 'peaks'];

const takes = (port: Port, type: string): boolean => port.types.some(({ name }) => name === type);
const nameOf = (source: Source): string =>
  typeof source === 'string'
    ? nodeOf(source)
    : source.role === 'decision'
      ? source.preset
      : `${source.stage.id} of ${source.preset}`;

/**
 * The plan on which to judge moves. No preset works at this rate, so a patch that keeps its recording's rate is never taken
 * to be in step with a borrowed branch.
 */
export function planAtForeignRate(patch: Patch, nodeSet: NodeSet): Plan {
  return planPatch(patch, nodeSet, { bindings: { audio: { sampleRate: 48000, open: () => [] } } });
}

function holdersOf({ holder }: Stage): Stage[] {
  return holder ? [holder, ...holdersOf(holder)] : [];
}

interface Setting {
  readonly patch: Patch;
  readonly nodeSet: NodeSet;
  readonly plan: Plan;
  readonly stock: Stock;
  readonly stages: readonly Stage[];
}

/** The moves at one output of one stage. */
class Place {
  readonly #setting: Setting;
  readonly #stage: Stage;
  readonly #output: string;
  readonly #type: string;

  constructor(setting: Setting, stage: Stage, output: string) {
    this.#setting = setting;
    this.#stage = stage;
    this.#output = output;
    this.#type = this.#typeOf(output);
  }

  bypasses(): Move[] {
    const { path, sources } = this.#stage;
    const fitting = Object.values(sources).filter((from) => this.#isAccepted(this.#typeOf(from)));
    const alike = fitting.filter((from) => this.#typeOf(from) === this.#type);
    const kept = alike.length > 0 ? alike : fitting;
    return kept.map((from) => {
      const words = `Bypass ${path}${kept.length > 1 ? `, keeping ${nameOf(from)}` : ''}`;
      return {
        ...this.#move(words, [from], (draft) => draft.redirect(this.#output, from)),
        bypasses: words.slice('Bypass '.length),
      };
    });
  }

  replacements(): Move[] {
    const { path, node, sources, holder } = this.#stage;
    const given = Object.values(sources);
    const byParts = this.#setting.stock.parts
      .filter((part) => part.node.type !== node.type || part.node.body !== node.body)
      .flatMap((part) => this.#placings(part, given, (extras) => `Replace ${path} by ${part.label}${extras}`));
    const starts = !given.some((from) => SALIENCE_TYPES.includes(this.#typeOf(from)));
    const fits = ({ role, tap }: Branch): boolean =>
      EXCHANGED_TYPES.includes(this.#type)
        ? tap.format.type === this.#type && !given.some((from) => this.#typeOf(from) === this.#type)
        : starts && role === 'salience' && this.#isAccepted(tap.format.type);
    const byBranches = (holder ? [] : this.#setting.stock.branches.filter(fits)).map((branch) =>
      this.#move(`Replace ${path} by ${nameOf(branch)}`, given, (draft) =>
        draft.redirect(this.#output, this.#fetch(draft, branch)),
      ),
    );
    return [...byParts, ...byBranches];
  }

  insertions(): Move[] {
    const { path, outputs } = this.#stage;
    const after = outputs.length > 1 ? addressIn(this.#stage, this.#output) : path;
    return this.#setting.stock.parts.flatMap((part) =>
      this.#placings(part, [this.#output], (extras) => `Insert ${part.label} after ${after}${extras}`),
    );
  }

  /** Wires the stage's free inputs. Of a row of like ones, only the first. */
  feeds(): Move[] {
    const { id, path, node, sources } = this.#stage;
    const { patch, nodeSet } = this.#setting;
    const free = Object.entries(describeNode(node, patch, nodeSet)?.inputs ?? {}).filter(
      ([name]) => !own(sources, name),
    );
    const distinct = free.filter(
      ([, port], at) => free.findIndex(([, other]) => other.types[0] === port.types[0]) === at,
    );
    return distinct.flatMap(([name, port]) => {
      const options = takes(port, 'candidates') ? this.#opinions(node) : this.#homeOf(node, name);
      return options.map((source) =>
        this.#move(`Feed ${nameOf(source)} to ${path}.${name}`, Object.values(sources), (draft) =>
          draft.connect(this.#fetch(draft, source), `${id}.${name}`),
        ),
      );
    });
  }

  /** The ways in which a part can read some of `given` and stand for this output. */
  #placings(part: Part, given: readonly string[], phrase: (extras: string) => string): Move[] {
    const { inputs, outputs } = part.declared;
    if (this.#isPointless(part)) return [];
    const unused = [...given];
    const wired: Record<string, string> = {};
    for (const [name, port] of Object.entries(inputs)) {
      const at = unused.findIndex((from) => takes(port, this.#typeOf(from)));
      if (at >= 0 && (!port.optional || own(this.#stage.sources, name) === unused[at]))
        [wired[name]] = unused.splice(at, 1);
    }
    const [main] = Object.keys(inputs);
    if (!own(wired, main ?? '')) return [];
    const mainType = this.#typeOf(wired[main]);
    const typeGiven = (port: Port): string =>
      own(wired, port.sameAs ?? '') ? this.#typeOf(wired[port.sameAs ?? '']) : port.types[0].name;
    // A vote counts decisions, and needs a tracker behind it to make a new one.
    const votes = part.node.params?.rule === 'vote';
    if (votes && mainType !== 'pitches') return [];
    const [output] = Object.entries(outputs).find(([, port]) => votes || this.#isAccepted(typeGiven(port))) ?? [];
    if (output === undefined) return [];

    const missing = Object.entries(inputs).filter(([name, port]) => !port.optional && !own(wired, name));
    return this.#supplies(part, missing, mainType).map((extra) => {
      const extras = Object.values(extra).map(nameOf).join(' and ');
      return this.#move(phrase(extras && `, with ${extras}`), given, (draft) => {
        const sources = { ...wired, ...mapValues(extra, (source) => this.#fetch(draft, source)) };
        if (new Set(Object.values(sources)).size < Object.keys(sources).length) return;
        const added = `${draft.add(votes ? 'vote' : part.id, part.node, sources, part.subpatches)}.${output}`;
        const tracker = { type: 'hmm-tracking', params: { threshold: 1 } };
        draft.redirect(this.#output, votes ? `${draft.add('track', tracker, { salience: added })}.pitches` : added);
      });
    });
  }

  #isPointless({ node, declared, subpatches, reshapes }: Part): boolean {
    if (holdersOf(this.#stage).some((holder) => own(subpatches, holder.node.body ?? ''))) return true;
    // Once the pitches are decided, their saliences no longer count.
    if (reshapes && (this.#type === 'pitches' || (node.type === 'expression' && !SALIENCE_TYPES.includes(this.#type))))
      return true;
    // What takes candidates rounds them itself, so it is tried before a `quantise`, and not again at it.
    return (
      this.#stage.node.type === 'quantise' && Object.values(declared.inputs).some((port) => takes(port, 'candidates'))
    );
  }

  /** Choices of sources for a part's further inputs: what lies at hand, and what it has in its own preset. */
  #supplies({ node }: Part, missing: readonly (readonly [string, Port])[], mainType: string): Sources[] {
    if (missing.length === 0) return [{}];
    const [[first, firstPort]] = missing;
    if (missing.length === 1 && takes(firstPort, 'candidates') && SALIENCE_TYPES.includes(mainType)) {
      return this.#opinions(node).map((source) => ({ [first]: source }));
    }
    const { stages, stock } = this.#setting;
    const { holder } = this.#stage;
    const earlier = stages.slice(0, stages.indexOf(this.#stage)).filter((stage) => stage.holder === holder);
    const atHand = (port: Port): Source | undefined =>
      earlier.flatMap(({ outputs }) => outputs).findLast((from) => takes(port, this.#typeOf(from)));
    const anyBranch = (port: Port): Source | undefined =>
      holder ? undefined : stock.branches.find(({ tap }) => takes(port, tap.format.type));
    const choices = [
      missing.map(([, port]) => atHand(port)),
      missing.map(([name, port]) => this.#homeOf(node, name).at(0) ?? atHand(port) ?? anyBranch(port)),
    ];
    return choices
      .filter((choice): choice is Source[] => !choice.includes(undefined))
      .map((choice) => Object.fromEntries(missing.map(([name], at) => [name, choice[at]])));
  }

  /** The presets' saliences, or their decisions for a vote. */
  #opinions(node: Part['node']): Branch[] {
    const wanted = node.params?.rule === 'vote' ? 'decision' : 'salience';
    return this.#stage.holder ? [] : this.#setting.stock.branches.filter(({ role }) => role === wanted);
  }

  /** What feeds this input of such a node in the first preset that has it wired. */
  #homeOf({ type, body }: Part['node'], input: string): Branch[] {
    const { branches } = this.#setting.stock;
    const homes = branches.filter(({ stage }) => own(stage.sources, input));
    const home =
      homes.find(({ stage }) => stage.node.type === type && stage.node.body === body) ??
      homes.find(({ stage }) => stage.node.body !== undefined || input === 'tuning');
    if (!home || this.#stage.holder) return [];
    return branches.filter(({ preset, output }) => preset === home.preset && output === home.stage.sources[input]);
  }

  #fetch(draft: Rewiring, source: Source): string {
    if (typeof source === 'string') return source;
    const clock = Object.values(this.#stage.sources).find((from) => this.#tapOf(from)?.format.timing === 'frames');
    const address = clock ?? this.#output;
    return draft.borrow(source, { address, format: (this.#tapOf(address) as Tap).format });
  }

  #move(words: string, reads: readonly string[], change: (draft: Rewiring) => void): Move {
    const { patch, nodeSet } = this.#setting;
    const apply = (): Patch => {
      const draft = new Rewiring(patch, nodeSet, this.#stage.holder?.node.body);
      change(draft);
      return draft.result();
    };
    const isRated = (from: string): boolean => SALIENCE_TYPES.includes(this.#typeOf(from));
    return {
      words,
      apply,
      late:
        isRated(this.#output) &&
        reads.some(isRated) &&
        !holdersOf(this.#stage).some(({ node }) => node.type === 'loop'),
    };
  }

  #tapOf(output: string): Tap | undefined {
    return this.#setting.plan.taps.get(addressIn(this.#stage, output));
  }

  #typeOf(output: string): string {
    return this.#tapOf(output)?.format.type ?? '';
  }

  /** All who read this output would take that type. */
  #isAccepted(type: string): boolean {
    const { graph } = this.#stage;
    const { patch, nodeSet } = this.#setting;
    if (type === this.#type) return true;
    if (!SALIENCE_TYPES.includes(type) || !SALIENCE_TYPES.includes(this.#type)) return false;
    return graph.wires
      .filter(({ from }) => from === this.#output)
      .map(({ to }) => splitAddress(to))
      .every(([id, name]) => {
        const port = own(describeNode(graph.nodes[id], patch, nodeSet)?.inputs, name);
        return port !== undefined && takes(port, type);
      });
  }
}

/** From the end of the patch to its front, which is from cheap to costly. */
export function movesOf(patch: Patch, nodeSet: NodeSet, plan: Plan, wanted: readonly Tap[], stock: Stock): Move[] {
  const stages = stagesBehind(patch, plan, wanted);
  const setting = { patch, nodeSet, plan, stock, stages };
  return stages.toReversed().flatMap((stage) =>
    stage.outputs.flatMap((output, at) => {
      const place = new Place(setting, stage, output);
      if (BOUNDARIES.includes(stage.node.type)) return stage.node.type === 'carry' ? place.insertions() : [];
      // Without its level and rate, a patch may gain on these recordings, and fail on one that is softer or faster.
      if (plan.taps.get(addressIn(stage, output))?.format.type === 'audio') {
        return [
          ...place.bypasses().map((move) => ({ ...move, onlyMeasured: true })),
          ...(stage.holder ? [] : place.insertions()),
        ];
      }
      return [...place.bypasses(), ...place.replacements(), ...place.insertions(), ...(at === 0 ? place.feeds() : [])];
    }),
  );
}
