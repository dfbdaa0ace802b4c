"""The network of dsp/network/, for training. Each layer reads the one before at a few (frame, semitone) taps."""
import base64
import json
import struct

import numpy as np
import torch

from .compiled_taps import WIDEST, CompiledTaps, Lines, all_lines, kernel
from .taps import DenseTaps, OpenLines, OpenTaps

NOTES, LOWEST_NOTE = 88, 21
OUTPUTS = ['pitch', 'onset', 'detune']
ACTIVATION_UNIT, WEIGHT_UNIT, FEATURE_UNIT = 512, 4096, 64  # As in dsp/network/model.ts
REGISTER_KNOTS = 9
GATE = 2  # This layer's first output opens a note. Later layers skip closed notes, which are most.

HARMONICS = [-19, -12, -5, 0, 7, 12, 19, 24, 28, 31, 34, 36]
RIVALS = [-28, -24, -19, -12, -2, -1, 0, 1, 2, 12]
COMPANIONS = [-9, -7, -5, -4, -3, 0, 3, 4, 5, 7, 9]  # A chord's notes end together, and a line's note where the next starts.


def across(semitones):
    return [(0, semitone) for semitone in semitones]


def layout(causal):
    """(width, taps) for each layer."""
    def along(step):
        return [(frame * step, 0) for frame in ((-2, -1, 0) if causal else (-1, 0, 1))]

    late = 48 if causal else 64
    return [
        (24, along(1) + across([-1, 1])),
        (32, across(HARMONICS)),
        (32, along(1)),
        (late, along(3)),
        (late, across(RIVALS)),
        (late, along(2)),
        *([] if causal else [(late, across(COMPANIONS))]),
        (late, along(6)),
        (late, along(13)),
        (late, along(1) + across([-19, -12, 12])),
        (8, across([0])),
    ]


class Layer(torch.nn.Module):
    def __init__(self, width_in, width, taps, rows, by_register, last):
        super().__init__()
        self.taps, self.rows, self.last, self.shape = taps, rows, last, (len(taps), width_in, width)
        # An inner layer starts near the identity: a skip connection that costs nothing at run time.
        self.skip = torch.zeros(self.shape)
        keeps = not by_register and not last
        if keeps:
            self.skip[taps.index((0, 0))] = torch.eye(width_in, width)
        fan_in = len(taps) * width_in
        self.matrix = torch.nn.Parameter(torch.randn(fan_in + 1, width) * (0.25 if keeps or last else 1) / fan_in ** 0.5)
        # The bias may change smoothly with register, since a window resolves low and high notes differently.
        self.register = torch.nn.Parameter(torch.zeros(REGISTER_KNOTS, width))
        place = torch.linspace(0, REGISTER_KNOTS - 1, rows)[:, None]
        self.blend = (1 - (place - torch.arange(REGISTER_KNOTS)).abs()).clamp(min=0)
        self.by_register = by_register

    def weights(self):
        return self.matrix[:-1].view(self.shape) + self.skip

    def biases(self):
        return self.matrix[-1].expand(self.rows, -1) + (self.blend @ self.register if self.by_register else 0)

    def shifts(self, frames):
        return [semitone * frames + frame for frame, semitone in self.taps]


class Network(torch.nn.Module):
    def __init__(self, features, causal, number_type):
        super().__init__()
        self.features, self.causal, self.number_type = features, causal, number_type
        width_in, plan, self.layers = len(features['columns']), layout(causal), torch.nn.ModuleList()
        for count, (width, taps) in enumerate(plan):
            rows = NOTES if count else features['rows']
            self.layers.append(Layer(width_in, width, taps, rows, count < GATE, count == len(plan) - 1))
            width_in = width
        with torch.no_grad():
            first, last = self.layers[0].matrix, self.layers[-1].matrix
            first[-1] = -1.5 * first[:-1].sum(0)  # Features are not centred.
            last[-1, :2] = torch.tensor([-2.0, -4.0])

    def forward(self, features):
        """Takes bytes by (row, frame, column). Gives the gate for all lines, the open lines, and the outputs of those."""
        frames = features.shape[1]
        values = features.reshape(-1, features.shape[2]).to(self.number_type) / FEATURE_UNIT
        compiled = self.number_type == torch.float32 and all(layer.shape[2] <= WIDEST for layer in self.layers) and kernel()
        return self.on_kernel(values, frames) if compiled else self.on_torch(values, frames)

    def on_kernel(self, values, frames):
        source = all_lines(frames, self.features['rows'])
        for count, layer in enumerate(self.layers[:GATE + 1]):
            target = all_lines(frames, layer.rows)
            values = CompiledTaps.apply(values, layer.weights(), layer.biases(), layer.shifts(frames), source, target, count < GATE)
            source = target
        gate = values[:, 0]
        lines = (gate > 0).nonzero()[:, 0]
        values, opened = values.index_select(0, lines).relu(), Lines(lines, frames, NOTES)
        for layer in self.layers[GATE + 1:]:
            values = CompiledTaps.apply(values, layer.weights(), layer.matrix[-1:], layer.shifts(frames), opened, opened, not layer.last)
        return gate, lines, values[:, :len(OUTPUTS)]

    def on_torch(self, values, frames):
        for count, layer in enumerate(self.layers[:GATE + 1]):
            values = DenseTaps.apply(values, layer.weights(), layer.biases(), layer.shifts(frames), frames, count < GATE)
        gate = values[:, 0].float()
        open_lines = OpenLines(gate > 0, 64 * frames)
        values = values.index_select(0, open_lines.lines).relu()
        values = torch.nn.functional.pad(values, (0, 0, 0, open_lines.size - open_lines.count))
        for layer in self.layers[GATE + 1:]:
            values = OpenTaps.apply(values, layer.weights(), layer.matrix[-1], layer.shifts(frames), open_lines, not layer.last)
        return gate, open_lines.lines, values[:open_lines.count, :len(OUTPUTS)].float()

    @torch.no_grad()
    def keep_in_range(self):
        """Weights must fit in 16 bits, with the skip connection's 1 added."""
        for layer in self.layers:
            layer.matrix[:-1].clamp_(-(limit := 32000 / WEIGHT_UNIT - 1), limit)

    @torch.no_grad()
    def load_text(self, text):
        """Takes over weights that `as_text` wrote. Their layers may be fewer or narrower: what is added starts without effect."""
        raw = base64.b64decode(text)
        end = 4 + struct.unpack_from('<I', raw)[0]
        header, numbers = json.loads(raw[4:end]), torch.from_numpy(np.frombuffer(raw[end:], '<i2').astype(np.float32))
        if header['features']['columns'] != self.features['columns']:
            raise SystemExit('The model to start from has other features.')
        width_in, waiting = len(self.features['columns']), header['layers']
        for layer in self.layers:
            if not waiting or [tuple(tap) for tap in waiting[0]['taps']] != layer.taps:
                layer.matrix.zero_()  # Only the skip connection is left.
                continue
            stored = waiting.pop(0)
            width = stored['width']
            sizes = [len(layer.taps) * width_in * width, stored['biasRows'] * width]
            weights, biases, numbers = numbers.split([*sizes, len(numbers) - sum(sizes)])
            widened, biases = layer.weights(), biases.view(-1, width) / ACTIVATION_UNIT
            widened[:, :, :width] = 0
            widened[:, :width_in, :width] = weights.view(-1, width_in, width) / WEIGHT_UNIT
            layer.matrix[:-1] = (widened - layer.skip).flatten(0, 1)
            layer.matrix[-1, :width] = biases.mean(0)
            if layer.by_register:
                layer.register[:, :width] = torch.linalg.pinv(layer.blend) @ (biases - biases.mean(0))
            width_in = width
        if waiting:
            raise SystemExit('The model to start from has other layers.')

    def as_text(self):
        """The format that nodes/learned/parse-model.ts reads."""
        def fixed(values, unit):
            scaled = np.round(values.detach().numpy() * unit)
            if np.abs(scaled).max() > 32767:
                raise SystemExit('A weight is too large for 16 bits. Train again with a lower --rate.')
            return scaled.astype('<i2').tobytes()

        layers, numbers = [], b''
        for layer in self.layers:
            biases = layer.biases() if layer.by_register else layer.biases()[:1]
            layers.append({'width': layer.shape[2], 'taps': layer.taps, 'biasRows': len(biases)})
            numbers += fixed(layer.weights(), WEIGHT_UNIT) + fixed(biases, ACTIVATION_UNIT)
        fields = {'version': 1, 'features': self.features, 'gate': GATE, 'layers': layers}
        header = json.dumps(fields, separators=(',', ':')).encode()
        return base64.b64encode(struct.pack('<I', len(header)) + header + numbers).decode()
