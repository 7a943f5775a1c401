"""Writes test files with NumPy and SciPy into the working folder, and prints what each holds."""

import gzip
import io
import itertools
import json

import numpy as np
import scipy.io
import scipy.sparse

random = np.random.default_rng(1)
expected = {}


def expect(name, *arrays):
    stacks = [np.reshape(array, (-1,) + array.shape[-2:]).astype(complex) for array in arrays]
    expected[name] = [[m.real.tolist(), m.imag.tolist()] for stack in stacks for m in stack]
    return name


def sample(code, shape):
    values = random.normal(size=shape) * 40
    if code[0] == "c":
        return values + 1j * random.normal(size=shape)
    return abs(values) if code[0] == "u" else values


codes = "f2 f4 f8 c8 c16 i1 i2 i4 i8 u1 u2 u4 u8 b1".split()
for code, byte_order, order in itertools.product(codes, "<>", "CF"):
    for version, shape in [(1, (2, 3)), (2, (4, 2, 3)), (3, (2, 3, 2, 2))]:
        array = sample(code, shape).astype(byte_order + code, order=order)
        with open(expect(f"{code}-{ord(byte_order)}-{order}-{version}.npy", array), "wb") as file:
            np.lib.format.write_array(file, array, version=(version, 0))

real, complex_, stack = sample("f8", (5, 5)), sample("c16", (5, 5)), sample("f8", (3, 60, 60))
with open(expect("appended.npy", real, complex_), "wb") as file:
    np.save(file, real)
    np.save(file, complex_)
with gzip.open(expect("stack.npy.gz", stack), "wb") as file:
    np.save(file, stack)
members = dict(H=real, beta=2.0, k=np.arange(3), label="abc", samples=stack)
np.savez(expect("stored.npz", real, stack), **members)
np.savez_compressed(expect("deflated.npz", real, stack), **members)


class Pipe(io.FileIO):
    def seek(self, *_):
        raise OSError("a pipe cannot seek")


np.savez_compressed(Pipe(expect("piped.npz", real, stack), "wb"), **members)

for kind, square in [("real", real), ("complex", complex_), ("integer", real.astype(int))]:
    for symmetry, matrix in [
        ("general", square[:3]),
        ("symmetric", square + square.T),
        ("skew", square - square.T),
        ("hermitian", square + square.conj().T),
    ]:
        name = f"{kind}-{symmetry}"
        scipy.io.mmwrite(expect(f"{name}-array.mtx", matrix), matrix, precision=17)
        sparse = scipy.sparse.coo_matrix(matrix)
        scipy.io.mmwrite(expect(f"{name}-coordinate.mtx", matrix), sparse, precision=17)
        for format_ in ["csr", "csc", "coo"]:
            scipy.sparse.save_npz(expect(f"{name}-{format_}.npz", matrix), sparse.asformat(format_))
    np.savetxt(expect(f"{kind}.txt", square), square, header="a comment")
    np.savetxt(expect(f"{kind}.csv.gz", square), square, delimiter=",")

bands = scipy.sparse.dia_matrix((real[:3], [-2, 0, 1]), shape=(4, 6))
scipy.sparse.save_npz(expect("diagonals.npz", bands.toarray()), bands)
np.save("large-integers.npy", np.array([[2**63 - 1, -(2**53) - 1]]))
np.save("pickled.npy", np.array([[1, None]]))
np.savez("pickled.npz", a=np.array([{}]))
np.savez("parameters.npz", before={"t": 1}, H=[[0, 1.5], [-1.5, 0]], after=[None])
np.save("strings.npy", np.array([["a"]]))
np.savez("small.npz", a=real[:2, :2], b=complex_[:2, :2])
np.savez_compressed("zeros.npz", a=np.zeros((1000, 30, 30)))
print(json.dumps(expected))
