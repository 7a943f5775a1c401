"""Writes HDF5 files into the working folder. Each matrix has order 2, so a transpose flips its Pfaffian."""

import h5py
import numpy as np


def pair(value):
    return np.array([[0, value], [-value, 0]])


with h5py.File("types.h5", "w") as file:
    for code in "<f2 <f4 <f8 >f4 >f8 i1 <i2 >i4 <i8".split():
        file[f"real/{code}"] = pair(3).astype(code)
    for code in ["c8", "c16"]:
        file[f"complex/{code}"] = pair(1 + 2j).astype(code)
    file["complex/parts"] = np.stack([pair(1.0), pair(2.0)], axis=-1)
    file["complex/parts"].attrs["__complex__"] = "1"
    file["beta"], file["times"], file["title"] = 2.0, np.arange(100_000.0), "a run"
    file["broken"] = h5py.SoftLink("/absent")

with h5py.File("stack.h5", "w", libver="latest") as file:
    stack = np.array([pair(k + 1.0) for k in range(6)]).reshape(2, 3, 2, 2)
    file.create_dataset("H", data=stack, compression="gzip", shuffle=True, fletcher32=True)

with h5py.File("large.h5", "w") as file:
    # Each member takes more than one slab, and has the Pfaffian k + 1.
    members = np.zeros((2, 1500, 1500))
    members[:] = np.kron(np.eye(750), pair(1))
    members[1, -2:, -2:] = pair(2)
    file.create_dataset("H", data=members, compression="gzip", chunks=(1, 1500, 700))

with h5py.File("right.h5", "w") as file:
    file["b"] = [3.0, 6.0]
with h5py.File("claims.h5", "w") as file:
    file.create_dataset("H", shape=(10**7, 10**7), dtype="f8", chunks=(10, 10))
with h5py.File("lzf.h5", "w") as file:
    file.create_dataset("H", data=np.zeros((50, 50)), compression="lzf")
with h5py.File("loop.h5", "w") as file:
    group = file.create_group("a")
    group["up"] = group
with h5py.File("small.h5", "w") as file:
    file["g/A"], file["B"] = pair(3.0), pair(1j)
with h5py.File("parts.h5", "w") as file:
    records = [
        [("re_", "f8"), ("im_", "f8")],
        [("Imag", ">f4"), ("Real", ">f4")],
        [("re", "<i8"), ("im", ">i8")],
        np.dtype([("r", "f4"), ("i", "f8")], align=True),
    ]
    for k, record in enumerate(records):
        array = np.zeros((2, 2), record)
        for name in array.dtype.names:
            array[name] = pair(1 if name[0] in "rR" else 2)
        file[f"Z{k}"] = array
    file["mask"], file["points"] = pair(1) > 0, np.zeros((2, 2), [("x", "f8"), ("y", "f8")])
with h5py.File("groups.h5", "w") as file:
    for name, key, format_ in [("csr", "h5sparse_format", "csr"), ("csc", "encoding-type", "csc_matrix"), ("bare", "", "")]:
        group = file.create_group(name)
        group["data"], group["indices"], group["indptr"] = [3.0, -3.0], [1, 0], [0, 1, 2]
        if key:
            group.attrs.update({key: format_, "shape": [2, 2]})
with h5py.File("shared-lists.h5", "w") as file:
    target = file.create_dataset("#refs#/A", data=pair(1.0))
    for level in range(40):
        name = "lists" if level == 39 else f"#refs#/{level}"
        target = file.create_dataset(name, data=[target.ref] * 2, dtype=h5py.ref_dtype)
        target.attrs["MATLAB_class"] = np.bytes_("cell")
np.save("last-axis.npy", np.zeros((4, 4, 3)))

# The layout of MATLAB's -v7.3: axes backwards, and a class on everything.
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    def put(name, data, kind="double"):
        file[name] = data
        file[name].attrs["MATLAB_class"] = np.bytes_(kind)
        return file[name]

    def parts(array):
        return np.ascontiguousarray(array).view([("real", "f8"), ("imag", "f8")])

    put("A", pair(3.0).T)
    put("C", parts(pair(1 + 2j).T))
    put("P", np.stack([pair(4.0), pair(5.0)], axis=-1).T)
    put("names", np.full((2, 2), 65, "u2"), "char")
    put("cells", np.array([[put("#refs#/a", pair(6.0).T).ref]], h5py.ref_dtype), "cell")
    file["S/data"], file["S/ir"], file["S/jc"] = [-7.0, 7.0], np.uint64([1, 0]), np.uint64([0, 1, 2])
    file["S"].attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(2))
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
