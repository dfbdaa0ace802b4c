"""Fits a network to the features that training/extract.ts wrote, and saves its weights as text."""
import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy, smooth_l1_loss

from .checkpoint import Checkpoint
from .examples import Examples
from .network import Network
from .number_type import fastest_number_type
from .optimiser import Soap

CROPS, CROP_FRAMES, MARGIN = 5, 88, 7
ONSET_WEIGHT = 2.5
GATE_ODDS = 4.6  # The gate opens where the log-odds of a note are above minus this.
GATE_WEIGHT = 0.6
REPORT_EVERY = 500
WARM_UP, COOLING_SHARE = 60, 0.7


def losses(gate, lines, outputs, targets, counted):
    """Means over all lines, then the share of lines that the gate opened and of true ones that it closed."""
    targets, counted = targets.flatten(0, 1), counted.repeat(len(targets))
    present = torch.maximum(targets[:, 0], (2 * targets[:, 1]).clamp(max=1))
    gate_loss = GATE_WEIGHT * cross_entropy(gate - GATE_ODDS, present, counted)
    opened, missed = len(lines) / len(gate), (present * (gate <= 0)).sum() / (present.sum() + 1)
    targets, counted = targets[lines], counted[lines] / len(gate)
    pitch, onset = (cross_entropy(outputs[:, at], targets[:, at], counted, reduction='sum') for at in (0, 1))
    detune = smooth_l1_loss(outputs[:, 2], targets[:, 2], reduction='none', beta=0.1) * targets[:, 0] * counted
    return torch.stack([pitch, ONSET_WEIGHT * onset, 0.5 * detune.sum(), gate_loss]), torch.tensor([opened, missed])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('features', type=Path)
    parser.add_argument('weights', type=Path)
    parser.add_argument('--steps', type=int, required=True)
    parser.add_argument('--seed', type=int, required=True)
    parser.add_argument('--rate', type=float, default=0.003)
    parser.add_argument('--start', type=Path, help='weights to start from, in place of random ones')
    parser.add_argument('--causal', action='store_true')
    options = parser.parse_args()

    torch.set_num_threads(1)  # More threads would add in another order, and give other weights.
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    rng = np.random.default_rng(options.seed)
    examples = Examples(options.features, options.causal)
    network = Network(examples.format, options.causal, fastest_number_type())
    start = options.start and options.start.read_text()
    if start:
        network.load_text(start)
    optimiser = Soap(network.parameters())
    recipe = [examples.names, start, options.steps, options.seed, options.rate, options.causal]
    checkpoint = Checkpoint(options.features / 'checkpoint.pt', recipe, network, optimiser, rng)
    # Crops are joined into one stream, so frames beside a joint see a false neighbour and are not scored.
    place = torch.arange(CROP_FRAMES).repeat(CROPS)
    counted = (place >= 2 * MARGIN if options.causal else (place >= MARGIN) & (place < CROP_FRAMES - MARGIN)).float()

    step, recent, started = checkpoint.restore(), [], time.process_time()
    if step:
        print(f'Going on from step {step}', flush=True)
    while step < options.steps:
        step += 1
        features, targets = examples.batch(rng, CROPS, CROP_FRAMES)
        parts, shares = losses(*network(features), targets, counted)
        parts.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step(options.rate * min(step / WARM_UP, 1, (1 - step / options.steps) / COOLING_SHARE + 0.01))
        network.keep_in_range()
        recent.append(torch.cat([1000 * parts.detach(), 100 * shares]))
        if step % REPORT_EVERY == 0 or step == options.steps:
            pitch, onset, detune, gate, opened, missed = torch.stack(recent).mean(0)
            print(f'step {step}: pitch {pitch:.2f}, onset {onset:.2f}, detune {detune:.2f}, gate {gate:.2f} '
                  f'({opened:.1f} % open, {missed:.2f} % missed, {time.process_time() - started:.0f} s)', flush=True)
            recent = []
            checkpoint.save()
    options.weights.write_text(network.as_text())


if __name__ == '__main__':
    main()
