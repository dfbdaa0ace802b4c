"""SOAP (Vyas and others, 2024): Adam in the eigenbasis of each matrix's gradients. It needs far fewer steps than Adam."""
import torch

MOMENTUM, MEMORY, REFRESH, DECAY = 0.93, 0.99, 40, 0.01


class Soap:
    def __init__(self, matrices):
        self.steps = 0
        self.states = [{
            'matrix': matrix, 'mean': torch.zeros_like(matrix), 'power': torch.zeros_like(matrix),
            'moments': [torch.zeros(size, size) for size in matrix.shape], 'bases': None,
        } for matrix in matrices]

    @torch.no_grad()
    def step(self, rate):
        self.steps += 1
        for state in self.states:
            matrix, gradient = state['matrix'], state['matrix'].grad
            if gradient is None:
                continue
            for moment, side in zip(state['moments'], (gradient, gradient.T)):
                moment.addmm_(side, side.T, beta=MEMORY, alpha=1 - MEMORY)
            if self.steps % REFRESH == 0 or self.steps in (1, 5, 10, 20):
                state['bases'] = [torch.linalg.eigh(moment.double() + 1e-20 * torch.eye(len(moment)))[1].float()
                                  for moment in state['moments']]
            left, right = state['bases']
            state['mean'].lerp_(gradient, 1 - MOMENTUM)
            state['power'].lerp_((left.T @ gradient @ right).square(), 1 - MEMORY)
            mean = left.T @ state['mean'] @ right / (1 - MOMENTUM ** self.steps)
            scale = (state['power'] / (1 - MEMORY ** self.steps)).sqrt() + 1e-9
            matrix.mul_(1 - rate * DECAY).sub_(left @ (mean / scale).clamp(-2, 2) @ right.T, alpha=rate)
            matrix.grad = None
