"""Prints how far the compiled kernel's outputs and gradients lie from those of torch's own products."""
import torch

from fit.compiled_taps import kernel
from fit.network import Network

assert kernel(), 'taps.c did not compile'
torch.set_num_threads(1)
torch.manual_seed(1)
FRAMES, results = 41, []
network = Network({'columns': list('abcde'), 'rows': 100}, False, torch.float32)
values = torch.rand(100 * FRAMES, 5) * 4
with torch.no_grad():
    network.layers[2].matrix[-1, 0] -= network.on_torch(values, FRAMES)[0].median() + 1e-3  # Opens half of the lines.
for forward in (network.on_torch, network.on_kernel):
    network.zero_grad(set_to_none=True)
    gate, _, outputs = forward(values, FRAMES)
    (gate.sin().sum() + outputs.sin().sum()).backward()
    results.append([gate, outputs, *(matrix.grad for matrix in network.parameters() if matrix.grad is not None)])
print(max(float((plain - compiled).norm() / plain.norm()) for plain, compiled in zip(*results, strict=True)))
