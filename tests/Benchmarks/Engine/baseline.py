"""The periodic ambiguity peak of a polyphase set, on NumPy and SciPy. It takes the arguments of baseline.c,
follows its plan with transforms in batches, and prints the same three numbers."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import fft

size, length, alphabet, delays, dopplers, threads = map(int, sys.argv[2:])
exponents = np.fromfile(sys.argv[1], np.int32).reshape(size, length)
real = alphabet == 2 and dopplers == 1
window = min(2 * delays - 1, length)
first = -((window - 1) // 2)
forward, backward = (fft.rfft, fft.irfft) if real else (fft.fft, fft.ifft)
roots = np.array([1.0, -1.0]) if real else np.exp(2j * np.pi * np.arange(alphabet) / alphabet)
turns = np.exp(2j * np.pi * np.arange(length) / length)


def peak(points, rows):
    """The peak over the pairs i <= j with i among the rows."""
    values = roots[exponents]
    rights = forward(np.take(values, np.arange(first, first + points), axis=1, mode="wrap"), workers=threads)
    batch = max(4, 2**15 // points)  # Keeps the temporaries in the cache.

    def line(task):
        i, doppler = task
        turned = values[i] * turns[np.arange(length) * doppler % length] if doppler else values[i]
        left = forward(turned, points).conj()
        most = 0.0
        for j in range(i, size, batch):
            cells = backward(left * rights[j : j + batch], points, overwrite_x=True)[:, :window]
            if j == i and doppler == 0:
                cells[0, -first] = 0
            most = max(most, np.abs(cells).max())
        return most

    with ThreadPoolExecutor(threads) as pool:
        return max(pool.map(line, [(i, v) for i in rows for v in range(1 - dopplers, dopplers)]))


def timed(points, rows):
    began = time.perf_counter()
    found = peak(points, rows)
    return time.perf_counter() - began, found


padded = length + window - 1
lengths = {length, fft.next_fast_len(padded, real), fft.next_fast_len(padded, True)}
best = min(lengths, key=lambda points: timed(points, range(1 if dopplers > 1 else 8))[0])
seconds, found = timed(best, range(size))
print(f"{found:.12g} {seconds:.6f} {best}")
