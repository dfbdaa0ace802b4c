"""The network of nodes/dsp/network/, for training. Each layer reads the one before at a few (frame, semitone) taps."""
import base64
import json
import struct

import numpy as np
import torch

NOTES, LOWEST_NOTE = 88, 21
OUTPUTS = ['pitch', 'onset', 'detune']
ACTIVATION_UNIT, WEIGHT_UNIT, FEATURE_UNIT = 512, 4096, 64  # As in nodes/dsp/network/model.ts
REGISTER_KNOTS = 9

HARMONICS = [-24, -19, -12, -5, 0, 7, 12, 19, 24, 28, 31, 34, 36, 38]
RIVALS = [-28, -24, -19, -12, -2, -1, 0, 1, 2, 12]


def across(semitones):
    return [(0, semitone) for semitone in semitones]


def layout(causal):
    """(width, taps) for each layer."""
    def along(step):
        return [(frame * step, 0) for frame in ((-2, -1, 0) if causal else (-1, 0, 1))]

    return [
        (24, along(1) + across([-1, 1])),
        (32, across(HARMONICS)),
        (32, along(1)),
        (32, along(3)),
        (32, across(RIVALS)),
        (32, along(2)),
        (32, along(6)),
        (32, along(13)),
        (32, along(1) + across([-19, -12, 12])),
        (8, across([0])),
    ]


class Taps(torch.autograd.Function):
    """With one line for each (row, frame), a tap is a shifted slice, so nothing needs to be gathered or padded."""

    @staticmethod
    def spans(shifts, lines_in, lines_out):
        for tap, shift in enumerate(shifts):
            first, last = max(0, -shift), min(lines_out, lines_in - shift)
            if first < last:
                yield tap, slice(first + shift, last + shift), slice(first, last)

    @staticmethod
    def forward(context, inputs, weights, biases, shifts, frames, rectify):
        weights = weights.to(inputs.dtype)
        outputs = biases.to(inputs.dtype)[:, None].expand(-1, frames, -1).reshape(len(biases) * frames, -1).contiguous()
        for tap, source, target in Taps.spans(shifts, len(inputs), len(outputs)):
            outputs[target].addmm_(inputs[source], weights[tap])
        if rectify:
            outputs.relu_()
        context.save_for_backward(inputs, weights, outputs)
        context.settings = shifts, frames, rectify
        return outputs

    @staticmethod
    def backward(context, slopes):
        inputs, weights, outputs = context.saved_tensors
        shifts, frames, rectify = context.settings
        slopes = torch.ops.aten.threshold_backward(slopes, outputs, 0) if rectify else slopes.contiguous()
        by_input = torch.zeros_like(inputs) if context.needs_input_grad[0] else None
        by_weight = torch.zeros(weights.shape)
        for tap, source, target in Taps.spans(shifts, len(inputs), len(outputs)):
            by_weight[tap] = inputs[source].T @ slopes[target]
            if by_input is not None:
                by_input[source].addmm_(slopes[target], weights[tap].T)
        by_row = slopes.view(-1, frames, slopes.shape[1])
        by_bias = torch.bmm(torch.ones(len(by_row), 1, frames, dtype=slopes.dtype), by_row)[:, 0].float()
        return by_input, by_weight, by_bias, None, None, None


class Layer(torch.nn.Module):
    def __init__(self, width_in, width, taps, rows, last):
        super().__init__()
        self.taps, self.rows, self.last, self.shape = taps, rows, last, (len(taps), width_in, width)
        # A layer that keeps its width starts near the identity: a skip connection that costs nothing at run time.
        self.skip = torch.zeros(self.shape)
        keeps = width_in == width
        if keeps:
            self.skip[taps.index((0, 0))] = torch.eye(width)
        fan_in = len(taps) * width_in
        self.matrix = torch.nn.Parameter(torch.randn(fan_in + 1, width) * (0.25 if keeps or last else 1) / fan_in ** 0.5)
        # The bias may change smoothly with register, since a window resolves low and high notes differently.
        self.register = torch.nn.Parameter(torch.zeros(REGISTER_KNOTS, width))
        place = torch.linspace(0, REGISTER_KNOTS - 1, rows)[:, None]
        self.blend = (1 - (place - torch.arange(REGISTER_KNOTS)).abs()).clamp(min=0)
        self.by_register = not keeps and not last

    def weights(self):
        return self.matrix[:-1].view(self.shape) + self.skip

    def biases(self):
        return self.matrix[-1].expand(self.rows, -1) + (self.blend @ self.register if self.by_register else 0)

    def forward(self, inputs, frames):
        shifts = [semitone * frames + frame for frame, semitone in self.taps]
        return Taps.apply(inputs, self.weights(), self.biases(), shifts, frames, not self.last)


class Network(torch.nn.Module):
    def __init__(self, features, causal):
        super().__init__()
        self.features, self.causal = features, causal
        width_in, plan, self.layers = len(features['columns']), layout(causal), torch.nn.ModuleList()
        for count, (width, taps) in enumerate(plan):
            self.layers.append(Layer(width_in, width, taps, NOTES if count else features['rows'], count == len(plan) - 1))
            width_in = width
        with torch.no_grad():
            first, last = self.layers[0].matrix, self.layers[-1].matrix
            first[-1] = -1.5 * first[:-1].sum(0)  # Features are not centred.
            last[-1, :2] = torch.tensor([-3.5, -5.0])

    def forward(self, features):
        """From bytes (row, frame, column) to (note, frame, output)."""
        frames = features.shape[1]
        values = features.reshape(-1, features.shape[2]).to(torch.bfloat16) / FEATURE_UNIT
        for layer in self.layers:
            values = layer(values, frames)
        return values.view(NOTES, frames, -1)[..., :len(OUTPUTS)].float()

    def as_text(self):
        """The format that nodes/dsp/network/model.ts reads."""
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
        header = json.dumps({'version': 1, 'features': self.features, 'layers': layers}, separators=(',', ':')).encode()
        return base64.b64encode(struct.pack('<I', len(header)) + header + numbers).decode()
