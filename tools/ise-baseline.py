"""What an engineer would write with numpy to reduce the Irkutsk radar's raw passive files.

usage: python3 ise-baseline.py OUT.npz FILE...

Takes FFTs of 256 points of I - iQ, and averages 200 spectra for each receiver channel and frequency label.
It is the peer for the speed of reading such files.
"""
import struct
import sys
from collections import defaultdict

import numpy as np

POINTS, AVERAGED = 256, 200


def records(path):
    with open(path, "rb") as file:
        while prefix := file.read(9):
            _, kind, length = struct.unpack("<4sBI", prefix)
            payload = file.read(length)
            if kind == 1:
                header = dict(struct.iter_unpack("<HH", payload))
            elif kind == 2:
                yield header, payload


def reduce(paths):
    waiting = defaultdict(list)
    for path in paths:
        for header, payload in records(path):
            key = header[7], header[16] + (header[17] << 16)
            waiting[key].append(payload)
            if len(waiting[key]) * len(payload) < 4 * POINTS * AVERAGED:
                continue
            iq = np.frombuffer(b"".join(waiting.pop(key)), "<i2").reshape(-1, 2, len(payload) // 4).astype(np.float32)
            spectra = np.fft.fft((iq[:, 0] - 1j * iq[:, 1]).reshape(-1, POINTS))
            seconds = 3600 * (header[11] & 255) + 60 * (header[11] >> 8) + header[12] + header[13] / 1000
            yield (*key, seconds), np.fft.fftshift((spectra.real**2 + spectra.imag**2).mean(axis=0))


if __name__ == "__main__":
    labels, spectra = zip(*reduce(sys.argv[2:]))
    np.savez(sys.argv[1], labels=labels, spectra=spectra)
