"""NumPy's .npy and .npz, and MATLAB's .mat. Nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy
from numpy.lib import format as npy

from .._description import Description
from .._errors import InputError
from .._limits import MOST_DIMENSION, most_unpacked_bytes
from .named_arrays import arrays_of
from .text import too_compressed

_OBJECT = "a MATLAB object"  # which no variable can be called
_MEMORY_FOR_SCIPY = 1 << 29  # what loading Python and scipy may take, besides the file


def read_npy(data: bytes, name: str) -> Any:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            read_header = (
                npy.read_array_header_1_0
                if npy.read_magic(stream) == (1, 0)
                else npy.read_array_header_2_0
            )
            shape, is_fortran, dtype = read_header(stream)
    except Exception:  # numpy passes on whatever parsing the header raised
        raise InputError(f"{name} is not a .npy array, or its header is damaged") from None
    if dtype.hasobject:
        raise InputError(
            f"{name} holds pickled objects, which are never loaded; save numbers or strings"
        )
    if dtype.kind not in "biufU" or not dtype.itemsize:
        raise InputError(f"{name} holds {dtype}, not real numbers")
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise InputError(
            f"{name} declares the shape {shape}, which its size does not match: it may be cut off"
        )
    if 0 in shape and max(shape) > MOST_DIMENSION + 1:
        raise InputError(f"{name} declares the shape {shape}, which is above the limit")
    if (
        dtype.kind == "U"
        and numpy.frombuffer(data, dtype.str[0] + "u4", offset=stream.tell()).max(initial=0)
        > 0x10FFFF
    ):
        raise InputError(f"{name} holds damaged text")
    flat = numpy.frombuffer(data, dtype, offset=stream.tell())
    return flat.reshape(shape, order="F" if is_fortran else "C")


def read_npz(data: bytes, name: str) -> dict[str, Any]:
    most = most_unpacked_bytes(len(data))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > most:
                raise too_compressed(name, most)
            members = {
                member.filename: archive.open(member).read(member.file_size)
                for member in archive.infolist()
            }
    except InputError:
        raise
    except Exception:  # each of zipfile's decompressors has errors of its own
        raise InputError(f"{name} is a damaged or cut-off .npz file") from None
    if not all(key.endswith(".npy") for key in members):
        raise InputError(f"{name} is a zip file, but not an .npz; save a spreadsheet as CSV")
    return {
        key[:-4]: read_npy(content, f"{name}, {key[:-4]!r}") for key, content in members.items()
    }


def read_mat(data: bytes, name: str) -> dict[str, Any]:
    from .._subprocess import ChildDied, call_apart

    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{name} is in MATLAB's HDF5 format; save it with -v7")
    most = most_unpacked_bytes(len(data))
    # scipy's reader can crash on a damaged file, and takes its sizes on trust, so it runs apart.
    try:
        packed = call_apart(_mat_as_npz, data, most)
    except MemoryError:
        raise too_compressed(name, most) from None
    except ChildDied:
        packed = None
    if packed is None:
        raise InputError(f"{name} is a damaged or cut-off .mat file")
    arrays = read_npz(packed, name)
    if _OBJECT in arrays:
        raise InputError(
            f"{name} holds a MATLAB object, which only MATLAB can open; for an MPT3 Polyhedron P, "
            "save H = P.H and He = P.He, or V = P.V and R = P.R"
        )
    return arrays


def _fields(variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Structs are opened, as "model.S", and a cell array of text becomes an array of it."""
    for key, value in variables.items():
        if type(value).__name__ in ("MatlabOpaque", "MatlabObject"):
            yield _OBJECT, numpy.zeros(0)
        elif value.dtype.names and value.size:
            for index, struct in enumerate(value.flat):
                place = f"{key}({index + 1})" if value.size > 1 else key
                yield from _fields({f"{place}.{each}": struct[each] for each in value.dtype.names})
        elif value.dtype.hasobject and all(
            getattr(cell, "shape", 0) == (1,) for cell in value.flat
        ):
            yield key, numpy.array([str(cell[0]) for cell in value.flat], str)
        else:
            yield key, value


def _mat_as_npz(data: bytes, most_bytes: int) -> bytes | None:
    """None if the file is damaged. It limits the memory of the process that it runs in."""
    import resource

    from scipy.io import loadmat

    warnings.simplefilter("ignore")
    if (hard := resource.getrlimit(resource.RLIMIT_DATA)[1]) == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_FOR_SCIPY + 2 * most_bytes, hard))
    try:
        found = dict(_fields({k: v for k, v in loadmat(io.BytesIO(data)).items() if k[:2] != "__"}))
        if sum(math.prod(v.shape) * v.dtype.itemsize for v in found.values()) > most_bytes:
            raise MemoryError
        dense = {k: v.toarray() if hasattr(v, "toarray") else v for k, v in found.items()}
        arrays: Any = {
            k: v if v.dtype.kind in "biufcU" else "not numbers" for k, v in dense.items()
        }
        numpy.savez(packed := io.BytesIO(), **arrays)
    except MemoryError:
        raise
    except Exception:  # a damaged file can make scipy raise nearly anything
        return None
    return packed.getvalue()


def binary_bytes(description: Description, suffix: str) -> bytes:
    """A whole .npy, .npz or .mat file, of correctly rounded doubles."""
    dimension, stream = description.columns - 1, io.BytesIO()
    arrays = {
        key: numpy.array(rows, float).reshape(
            (len(rows),) if key.startswith("b") else (len(rows), dimension)
        )
        for key, rows in arrays_of(description, floats=True).items()
    }
    if suffix == ".npy":
        numpy.save(
            stream,
            arrays["points"] if description.kind == "V" else numpy.c_[arrays["A"], arrays["b"]],
        )
    elif suffix == ".npz":
        numpy.savez(stream, **arrays)  # type: ignore[arg-type]
    else:
        from scipy.io import savemat

        savemat(stream, arrays, oned_as="column")
    return stream.getvalue()
