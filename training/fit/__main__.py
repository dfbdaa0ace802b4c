"""Fits a network to the features that training/extract.ts wrote, and saves its weights as text."""
import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy, smooth_l1_loss

from .examples import Examples
from .network import Network
from .optimiser import Soap

CROPS, CROP_FRAMES, MARGIN = 5, 88, 7
ONSET_WEIGHT = 2.5
WARM_UP = 60


def losses(outputs, targets, counted):
    weights = (counted, counted * ONSET_WEIGHT)
    pitch, onset = (cross_entropy(outputs[..., at], targets[..., at], weights[at].expand(len(outputs), -1)) for at in (0, 1))
    detune = smooth_l1_loss(outputs[..., 2], targets[..., 2], reduction='none', beta=0.1) * targets[..., 0] * counted
    return torch.stack([pitch, onset, 0.5 * detune.mean()])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('features', type=Path)
    parser.add_argument('weights', type=Path)
    parser.add_argument('--steps', type=int, required=True)
    parser.add_argument('--seed', type=int, required=True)
    parser.add_argument('--rate', type=float, default=0.003)
    parser.add_argument('--causal', action='store_true')
    options = parser.parse_args()

    torch.set_num_threads(1)  # More threads would add in another order, and give other weights.
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    rng = np.random.default_rng(options.seed)
    examples = Examples(options.features, options.causal)
    network = Network(examples.format, options.causal)
    optimiser = Soap(network.parameters())
    # Crops are joined into one stream, so frames beside a joint see a false neighbour and are not scored.
    place = torch.arange(CROP_FRAMES).repeat(CROPS)
    counted = (place >= 2 * MARGIN if options.causal else (place >= MARGIN) & (place < CROP_FRAMES - MARGIN)).float()

    recent, started = [], time.process_time()
    for step in range(1, options.steps + 1):
        features, targets = examples.batch(rng, CROPS, CROP_FRAMES)
        parts = losses(network(features), targets, counted)
        parts.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step(options.rate * min(step / WARM_UP, 1, (1 - step / options.steps) / 0.7 + 0.01))
        recent.append(parts.detach())
        if step % max(1, options.steps // 10) == 0:
            pitch, onset, detune = 1000 * torch.stack(recent).mean(0)
            print(f'step {step}: pitch {pitch:.2f}, onset {onset:.2f}, detune {detune:.2f} '
                  f'({time.process_time() - started:.0f} s)', flush=True)
            recent = []
    options.weights.write_text(network.as_text())


if __name__ == '__main__':
    main()
