"""A layer's sums and their gradients, written out because autograd is several times slower on shifted slices."""
import torch


class DenseTaps(torch.autograd.Function):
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
        for tap, source, target in DenseTaps.spans(shifts, len(inputs), len(outputs)):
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
        for tap, source, target in DenseTaps.spans(shifts, len(inputs), len(outputs)):
            by_weight[tap] = inputs[source].T @ slopes[target]
            if by_input is not None:
                by_input[source].addmm_(slopes[target], weights[tap].T)
        by_row = slopes.view(-1, frames, slopes.shape[1])
        by_bias = torch.bmm(torch.ones(len(by_row), 1, frames, dtype=slopes.dtype), by_row)[:, 0].float()
        return by_input, by_weight, by_bias, None, None, None


class OpenLines:
    """The lines that the gate has opened, packed together. Lines of zeros follow, and stand in for closed ones."""

    BUCKET = 512  # Few distinct sizes, because the matrix library compiles a kernel for each.

    def __init__(self, is_open, reach):
        self.lines = is_open.nonzero()[:, 0]
        self.count = len(self.lines)
        self.size = (self.count // self.BUCKET + 1) * self.BUCKET
        self.places = torch.full((len(is_open) + 4 * reach,), self.count)
        self.places[self.lines + 3 * reach] = torch.arange(self.count)
        self.addresses = torch.cat([self.lines + 3 * reach, torch.full((self.size - self.count,), reach)])

    def gather(self, values, shifts):
        """For each packed line, the values at all its taps, side by side."""
        sources = self.places.take(self.addresses[:, None] + torch.tensor(shifts))
        return torch.from_numpy(values.view(torch.int16).numpy().take(sources.numpy(), 0)).view(values.dtype).flatten(1)


class OpenTaps(torch.autograd.Function):
    @staticmethod
    def forward(context, inputs, weights, biases, shifts, open_lines, rectify):
        weights, gathered = weights.to(inputs.dtype), open_lines.gather(inputs.detach(), shifts)
        outputs = torch.addmm(biases.to(inputs.dtype), gathered, weights.flatten(0, 1))
        outputs[open_lines.count:] = 0
        if rectify:
            outputs.relu_()
        context.save_for_backward(gathered, weights, outputs)
        context.settings = shifts, open_lines, rectify
        return outputs

    @staticmethod
    def backward(context, slopes):
        gathered, weights, outputs = context.saved_tensors
        shifts, open_lines, rectify = context.settings
        slopes = torch.ops.aten.threshold_backward(slopes, outputs, 0) if rectify else slopes.contiguous()
        by_input = open_lines.gather(slopes, [-shift for shift in shifts]) @ weights.transpose(1, 2).flatten(0, 1)
        by_bias = torch.ones(1, len(slopes), dtype=slopes.dtype) @ slopes
        return by_input, (gathered.T @ slopes).view(weights.shape).float(), by_bias[0].float(), None, None, None
