"""Compiling a function with numba once, and loading its machine code in later runs without numba.

numba's own cache needs half a second to start, in every worker. The object code alone loads in a tenth of that, through
llvmlite, on which numba is built. It is kept in a file named by a hash of the source and of the processor.
"""

from __future__ import annotations

import contextlib
import ctypes
import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from azurite.errors import InputError
from azurite.files import make_folder, write_atomically

_NAME = "inner_loop"
_ERROR_PATH = ("numba_gil_ensure", "numba_gil_release", "numba_unpickle", "numba_runtime_build_excinfo_struct")
"""What numba's wrapper would call to report an exception, which an inner loop never raises."""

_alive: list[object] = []
"""Machine code lasts only as long as the object that holds it."""


def compile_loop(function: Callable[..., int], kinds: str) -> Callable[..., int]:
    """A function of integers and addresses of buffers. ``kinds`` has the type code of each, or n for a number."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    machine = llvm.Target.from_default_triple().create_target_machine(processor, features, jit=True)
    sources = (Path(path).read_bytes() for path in (function.__code__.co_filename, __file__))
    key = repr((*sources, function.__name__, kinds, machine.triple, processor, features, llvmlite.__version__))
    name = f"{function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.o"
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *(ctypes.c_int64 if k == "n" else ctypes.c_void_p for k in kinds))
    if (code := _stored(name)) is None:
        compiled = _with_numba(function, kinds)
        module = llvm.parse_assembly(compiled.inspect_llvm())
        if _stands_alone(module):
            module.get_function(compiled.native_name).name = _NAME
            _store(name, machine.emit_object(module))
        _alive.append(compiled)
        return prototype(compiled.address)
    for symbol in _ERROR_PATH:
        if not llvm.address_of_symbol(symbol):
            llvm.add_symbol(symbol, ctypes.cast(ctypes.CDLL(None).abort, ctypes.c_void_p).value)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _alive.append(engine)
    return prototype(engine.get_function_address(_NAME))


def _with_numba(function: Callable[..., int], kinds: str) -> Any:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numba loads NumPy, whose idle threads would spin.
    import numba

    types = {"n": numba.int64, "i": numba.types.CPointer(numba.int32), "q": numba.types.CPointer(numba.int64)}
    return numba.cfunc(numba.int64(*map(types.__getitem__, kinds)), error_model="numpy")(function)


def _stands_alone(module: Any) -> bool:
    """Whether the code needs nothing that only numba provides. If it does, every run compiles it anew."""
    needed = (value.name for value in (*module.functions, *module.global_variables) if value.is_declaration)
    return all(name.startswith("llvm.") or name in _ERROR_PATH or hasattr(ctypes.pythonapi, name) for name in needed)


def _folders() -> list[Path]:
    """Beside Python's own compiled files, or else in the user's cache."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser(
        "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    )
    return [Path(__file__).parent / "__pycache__", Path(cache, "azurite")]


def _stored(name: str) -> bytes | None:
    """The code in a file that starts with its checksum, unless it is damaged."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            content = (folder / name).read_bytes()
            if content[:32] == hashlib.sha256(content[32:]).digest():
                return content[32:]
    return None


def _store(name: str, code: bytes) -> None:
    for folder in _folders():
        with contextlib.suppress(InputError):
            make_folder(folder)
            write_atomically(folder / name, hashlib.sha256(code).digest() + code)
            return
