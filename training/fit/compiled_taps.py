"""The layers of taps.py on the kernel in taps.c. It is compiled for this processor, and saves about a third of a step's time."""
import ctypes
import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import torch

WIDEST = 64
REACH = 64  # Rows that a tap may reach beyond either end.


class Taps(ctypes.Structure):
    _fields_ = [*((name, ctypes.c_void_p) for name in ('values', 'places', 'addresses', 'shifts')),
                *((name, ctypes.c_long) for name in ('lines', 'taps', 'width'))]


@cache
def kernel():
    """None where there is no C compiler."""
    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ.get('CC', 'cc'), '-O2', '-march=native', '-ffp-contract=fast', '-shared', '-fPIC',
                   Path(__file__).with_name('taps.c'), '-o', f'{folder}/taps.so']
        try:
            subprocess.run(command, check=True, capture_output=True)
            return ctypes.CDLL(f'{folder}/taps.so')
        except (OSError, subprocess.CalledProcessError):
            return None


class Lines:
    """Those lines of a grid of (row, frame) that an array holds."""

    def __init__(self, lines, frames, rows):
        self.addresses = (lines + REACH * frames).int()
        self.places = torch.full(((rows + 2 * REACH) * frames,), -1, dtype=torch.int32)
        self.places[lines + REACH * frames] = torch.arange(len(lines), dtype=torch.int32)


@cache
def all_lines(frames, rows):
    return Lines(torch.arange(rows * frames), frames, rows)


def call(function, values, source, target, shifts, other, out):
    values, other = values.contiguous(), other.contiguous()
    taps = Taps(*(array.data_ptr() for array in (values, source.places, target.addresses, shifts)),
                len(target.addresses), len(shifts), values.shape[1])
    function(ctypes.byref(taps), ctypes.c_void_p(other.data_ptr()), ctypes.c_void_p(out.data_ptr()), ctypes.c_long(out.shape[-1]))
    return out


class CompiledTaps(torch.autograd.Function):
    """`biases` has one row for all lines, or one for each equal run of them."""

    @staticmethod
    def forward(context, inputs, weights, biases, shifts, source, target, rectify):
        shifts = torch.tensor(shifts, dtype=torch.int32)
        outputs = biases[:, None].repeat(1, len(target.addresses) // len(biases), 1).flatten(0, 1)
        call(kernel().add_sums, inputs, source, target, shifts, weights, outputs)
        if rectify:
            outputs.relu_()
        context.save_for_backward(inputs, weights, outputs)
        context.settings = shifts, source, target, rectify, len(biases)
        return outputs

    @staticmethod
    def backward(context, slopes):
        inputs, weights, outputs = context.saved_tensors
        shifts, source, target, rectify, runs = context.settings
        slopes = torch.ops.aten.threshold_backward(slopes, outputs, 0) if rectify else slopes.contiguous()
        by_weight = call(kernel().add_correlations, inputs, source, target, shifts, slopes, torch.zeros(weights.shape))
        by_input = None
        if context.needs_input_grad[0]:
            by_input = call(kernel().add_sums, slopes, target, source, -shifts, weights.transpose(1, 2), torch.zeros(inputs.shape))
        by_bias = slopes.view(runs, len(slopes) // runs, slopes.shape[1]).sum(1)
        return by_input, by_weight, by_bias, None, None, None, None
