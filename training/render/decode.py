"""Reads a sample's file through ffmpeg."""
import subprocess

import numpy as np


def decode(path, seconds, *options):
    """The first `seconds`. ffmpeg's `options` must leave one channel."""
    command = ['ffmpeg', '-v', 'error', '-i', path, '-t', str(seconds), *options, '-f', 'f32le', '-']
    return np.frombuffer(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout, np.float32)
