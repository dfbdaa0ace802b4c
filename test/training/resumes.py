"""Fits four steps to random features, once whole and once with a stop after the second."""
import json
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import torch

from fit import __main__ as fit
from fit.checkpoint import Checkpoint
from fit.network import Network

FORMAT = {'columns': ['a', 'b'], 'rows': 100, 'hop': 0.02}
fit.REPORT_EVERY, save = 2, Checkpoint.save


def save_and_stop(checkpoint):
    save(checkpoint)
    raise KeyboardInterrupt


def weights(stopped):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / 'format.json').write_text(json.dumps(FORMAT))
        (folder / '0.features').write_bytes(np.random.default_rng(1).bytes(200 * 100 * 2))
        (folder / '0.truth.json').write_text(json.dumps([{'onset': 1, 'offset': 2, 'midi': 60, 'course': [[1, 0]]}]))
        sys.argv = ['fit', name, f'{name}/weights.txt', '--steps', '4', '--seed', '1']
        if stopped:
            try:
                with patch.object(Checkpoint, 'save', save_and_stop):
                    fit.main()
            except KeyboardInterrupt:
                pass
        fit.main()
        return (folder / 'weights.txt').read_text()


whole, resumed = weights(False), weights(True)
print('resumed:', 'same' if whole == resumed else 'other')
networks = [Network(FORMAT, False, torch.float32) for _ in range(2)]
networks[0].load_text(whole)
networks[1].load_text(networks[0].as_text())
features = torch.randint(256, (100, 30, 2), dtype=torch.uint8)
first, second = (network(features)[0] for network in networks)
print('reloaded:', 'same' if torch.allclose(first, second, atol=0.02) else 'other')
