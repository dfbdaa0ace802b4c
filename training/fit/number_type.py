"""bfloat16 is the faster where the processor has it, and takes ten times as long where it is emulated."""
import time

import torch

CLEAR_LEAD = 0.8  # A near tie goes to float32, so that the choice is the same on every run.


def seconds_for_product(number_type):
    values, weights = torch.ones(4096, 96, dtype=number_type), torch.ones(96, 32, dtype=number_type)
    times = []
    for _ in range(5):
        started = time.perf_counter()
        values.T @ (values @ weights)
        times.append(time.perf_counter() - started)
    return min(times)


def fastest_number_type():
    halved = seconds_for_product(torch.bfloat16) < CLEAR_LEAD * seconds_for_product(torch.float32)
    return torch.bfloat16 if halved else torch.float32
