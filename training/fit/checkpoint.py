"""Lets a fit that was stopped go on, to the same weights as if it had not been."""
import torch


class Checkpoint:
    def __init__(self, file, recipe, network, optimiser, rng):
        """One that was saved under another `recipe` is ignored."""
        self.file, self.recipe, self.network, self.optimiser, self.rng = file, recipe, network, optimiser, rng

    def save(self):
        states = [{key: value for key, value in state.items() if key != 'matrix'} for state in self.optimiser.states]
        partial = self.file.with_suffix('.partial')
        torch.save({'recipe': self.recipe, 'network': self.network.state_dict(), 'steps': self.optimiser.steps,
                    'states': states, 'rng': self.rng.bit_generator.state}, partial)
        partial.replace(self.file)

    def restore(self):
        """Gives the number of steps that are done."""
        saved = torch.load(self.file) if self.file.exists() else None
        if saved is None or saved['recipe'] != self.recipe:
            return 0
        self.network.load_state_dict(saved['network'])
        for state, kept in zip(self.optimiser.states, saved['states']):
            state.update(kept)
        self.optimiser.steps, self.rng.bit_generator.state = saved['steps'], saved['rng']
        return saved['steps']
