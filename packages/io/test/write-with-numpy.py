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
for format_ in ["csr", "coo", "dia"]:
    scipy.sparse.save_npz("in-order.npz", bands.asformat(format_))
    parts = dict(np.load("in-order.npz"))
    for is_reversed in [False, True]:
        reordered = {key: parts[key] for key in sorted(parts, reverse=is_reversed)}
        np.savez(expect(f"{format_}-{is_reversed}.npz", bands.toarray()), **reordered)
np.savez(expect("named-data.npz", real, complex_, real), data=real, shape=[1], B=complex_, C=real)

for is_packed in [False, True]:
    def save_mat(name, variables, *arrays):
        scipy.io.savemat(expect(f"{name}-{is_packed}.mat", *arrays), variables, do_compression=is_packed)

    for code in "f4 f8 c8 c16 i1 i2 i4 i8 u1 u2 u4 u8".split():
        array = sample(code, (2, 3)).astype(code)
        save_mat(code, {"A": array}, array)
    save_mat("workspace", {**members, "samples": np.moveaxis(stack, 0, -1), "mask": real > 0}, real, stack)
    thinned = [np.where(abs(square) > 30, square, 0)[:4] for square in (real, complex_, 0 * real)]
    save_mat("sparse", {f"S{k}": scipy.sparse.csc_matrix(S) for k, S in enumerate(thinned)}, *thinned)
    cells = np.array([real[:2], "text", complex_], dtype=object)
    save_mat("nested", {"Problem": {"title": "a", "A": real}, "H": cells}, real, real[:2], complex_)
    save_mat("vector", {"t": 1.0, "b": real[:, :1]}, real[:, :1])
    scipy.io.savemat(
        f"small-{is_packed}.mat",
        {"a": complex_[:2, :2], "s": {"b": scipy.sparse.csc_matrix(real[:2, :2])}},
        do_compression=is_packed,
    )
for code in "f4 f8 c8 c16 i2 i4 u1 u2".split():
    array = sample(code, (2, 3)).astype(code)
    scipy.io.savemat(expect(f"{code}-v4.mat", array), {"t": "text", "A": array, "k": 2.0}, format="4")
sparse = {f"S{k}": scipy.sparse.csc_matrix(S) for k, S in enumerate(thinned)}
scipy.io.savemat(expect("sparse-v4.mat", *thinned), sparse, format="4")
scipy.io.savemat("small-v4.mat", {"a": complex_[:2, :2], "b": scipy.sparse.csc_matrix(real[:2, :2])}, format="4")
with open(expect("big-endian-v4.mat", real[:2]), "wb") as file:
    file.write(np.array([1000, 2, 5, 0, 2], ">i4").tobytes() + b"A\0" + real[:2].T.astype(">f8").tobytes())
with open(expect("own-header.mat", real, real[:2], complex_), "wb") as file:
    file.write(b"My simulation".ljust(116) + open("nested-True.mat", "rb").read()[116:])
np.savez("skipped.npz", names=[["a", "b"], ["c", "d"]], ragged=np.array([real, real[:2]], object), H=real)
np.save("large-integers.npy", np.array([[2**63 - 1, -(2**53) - 1]]))
np.save("pickled.npy", np.array([[1, None]]))
np.savez("pickled.npz", a=np.array([{}]))
np.savez("parameters.npz", before={"t": 1}, H=[[0, 1.5], [-1.5, 0]], after=[None])
np.save("strings.npy", np.array([["a"]]))
np.savez("small.npz", a=real[:2, :2], b=complex_[:2, :2])
np.savez_compressed("zeros.npz", a=np.zeros((1000, 30, 30)))
print(json.dumps(expected))
