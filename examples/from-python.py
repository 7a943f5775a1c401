"""Pfaffians of NumPy arrays, from one ltlt process that stays open.

Run it as `python3 from-python.py [--time] [COMMAND...]`, where the command is `ltlt` by default.
"""

import json
import subprocess
import sys
import time

import numpy as np


class Ltlt:
    def __init__(self, command=("ltlt",), flags=()):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([*command, "pfaffian", "-", "--json", *flags], stdin=pipe, stdout=pipe)

    def slogpf(self, A):
        """The sign and ln|Pf| of one skew-symmetric matrix, as numpy.linalg.slogdet gives them."""
        A = np.ascontiguousarray(A, complex if np.iscomplexobj(A) else float)
        if A.ndim != 2:
            raise ValueError(f"expected one matrix, got the shape {A.shape}")
        # numpy.save asks for the position in the file, which a pipe does not have.
        np.lib.format.write_array_header_1_0(self.process.stdin, np.lib.format.header_data_from_array_1_0(A))
        self.process.stdin.write(A.data)
        self.process.stdin.flush()
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise ValueError(answer["error"])
        if answer["relativeError"] >= 1:
            raise ArithmeticError("round-off leaves the sign unknown; add the flag --accuracy=1e-6")
        sign, log = answer["sign"], answer["logAbs"]
        return complex(sign["re"], sign["im"]) if isinstance(sign, dict) else sign, -np.inf if log is None else log

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate()


def show_use(ltlt):
    A = np.array([[0, 1, 2, 3], [-1, 0, 4, 5], [-2, -4, 0, 6], [-3, -5, -6, 0]])
    for name, B in [("A", A), ("iA", 1j * A), ("|A|", abs(A)), ("A/2", A / 2)]:
        try:
            sign, log = ltlt.slogpf(B)
            print(f"Pf({name}) = {sign * np.exp(log):.6g}")
        except ValueError as error:
            print(f"Pf({name}): {error}")


def show_times(ltlt):
    def seconds(call, A):
        start = time.perf_counter()
        call(A)
        return time.perf_counter() - start

    for order, runs in [(8, 3000), (512, 300)]:
        A = np.random.default_rng(1).normal(size=(order, order))
        ours, numpy = (np.median([seconds(call, A - A.T) for _ in range(runs)]) for call in (ltlt.slogpf, np.linalg.slogdet))
        print(f"order {order}: {1e3 * ours:.3g} ms, or {ours / numpy:.3g} times slogdet's {1e3 * numpy:.3g} ms")


if __name__ == "__main__":
    with Ltlt([word for word in sys.argv[1:] if word != "--time"] or ["ltlt"]) as ltlt:
        (show_times if "--time" in sys.argv else show_use)(ltlt)
