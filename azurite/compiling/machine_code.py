"""Compiling a function with numba once, and loading its machine code in later runs without numba.

numba's own cache needs half a second to start, in every worker. The object code alone loads in a tenth of that, through
llvmlite, on which numba is built. It is kept under a hash of the function, of how it is compiled, and of the processor.
"""

from __future__ import annotations

import ctypes
import hashlib
import inspect
import os
from collections.abc import Callable
from types import FunctionType
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from azurite.compiling.code_cache import load_code, store_code
from azurite.compiling.fingerprints import code_fingerprint, fingerprint, names_in

_NAME = "inner_loop"
_ERROR_PATH = (
    "numba_gil_ensure",
    "numba_gil_release",
    "numba_unpickle",
    "numba_runtime_build_excinfo_struct",
    "numba_do_raise",
    "NRT_Free",
)
"""What numba's wrapper would call to report an exception, which an inner loop never raises."""

_SETTINGS = ("OPT", "BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "LOOP_VECTORIZE", "SLP_VECTORIZE")
"""The variables NUMBA_... that change the code."""

_alive: list[object] = []
"""Machine code lasts only as long as the object that holds it."""


def compile_loop(function: Callable[..., int], kinds: str) -> Callable[..., int] | None:
    """A function of integers and addresses of buffers, or None if numba is switched off.

    ``kinds`` has the type code of each argument, or n for a number.
    """
    machine, target = _machine()
    name = _entry_name(function, kinds, *target)
    prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *(ctypes.c_int64 if k == "n" else ctypes.c_void_p for k in kinds))
    if name is None or (code := load_code(name)) is None:
        if (compiled := _with_numba(function, kinds)) is None:
            return None
        module = llvm.parse_assembly(compiled.inspect_llvm())
        if name is not None and _stands_alone(module):
            module.get_function(compiled.native_name).name = _NAME
            store_code(name, machine.emit_object(module))
        _alive.append(compiled)
        return prototype(compiled.address)
    for symbol in _ERROR_PATH:
        if not llvm.address_of_symbol(symbol):
            llvm.add_symbol(symbol, ctypes.cast(ctypes.CDLL(None).abort, ctypes.c_void_p).value)
    return prototype(_loaded(code, machine))


def compile_text(source: str, arguments: int) -> Callable[..., int]:
    """The function ``inner_loop`` of a module in LLVM's language. It takes so many addresses or 64-bit integers."""
    machine, target = _machine()
    key = repr((source, code_fingerprint(compile_text.__code__), target, llvmlite.__version__))
    if (code := load_code(name := f"text-{hashlib.sha256(key.encode()).hexdigest()[:32]}.o")) is None:
        module = llvm.parse_assembly(source)
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        module.verify()
        passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=2))
        passes.getModulePassManager().run(module, passes)
        store_code(name, code := machine.emit_object(module))
    return ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * arguments)(_loaded(code, machine))


def _machine() -> tuple[Any, tuple[str, ...]]:
    """LLVM's model of this processor, and its description."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    machine = llvm.Target.from_default_triple().create_target_machine(processor, features, jit=True)
    return machine, (machine.triple, processor, features)


def _loaded(code: bytes, machine: Any) -> int:
    """The address of the function in some object code."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _alive.append(engine)
    return int(engine.get_function_address(_NAME))


def _entry_name(function: Callable[..., int], *target: str) -> str | None:
    """The name in the cache, from all that the machine code depends on. Without one, every run compiles anew."""
    if (own := fingerprint(function)) is None:
        return None
    recipe = [code_fingerprint(step.__code__) for step in (compile_loop, _machine, _with_numba, _with_helpers)]
    settings = [os.environ.get(f"NUMBA_{setting}") for setting in _SETTINGS]
    key = repr((own, recipe, _NAME, settings, target, llvmlite.__version__))
    return f"{function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:32]}.o"


def _with_numba(function: Callable[..., int], kinds: str) -> Any:
    import numba

    if numba.config.DISABLE_JIT:
        return None
    types = {"n": numba.int64, "i": numba.types.CPointer(numba.int32), "q": numba.types.CPointer(numba.int64)}
    whole = _with_helpers(function, numba.njit(error_model="numpy", no_cpython_wrapper=True))
    return numba.cfunc(numba.int64(*map(types.__getitem__, kinds)), error_model="numpy")(whole)


def _with_helpers(function: Any, jit: Callable[[FunctionType], object]) -> FunctionType:
    """A copy of a function in which the functions that it calls by name, and theirs in turn, are compiled too."""
    used = {name: function.__globals__[name] for name in names_in(function.__code__) if name in function.__globals__}
    for name, value in used.items():
        if isinstance(helper := inspect.unwrap(value), FunctionType):
            used[name] = jit(_with_helpers(helper, jit))
    used["__name__"] = function.__module__
    return FunctionType(function.__code__, used, function.__name__, function.__defaults__, function.__closure__)


def _stands_alone(module: Any) -> bool:
    """Whether the code needs nothing that only numba provides. If it does, every run compiles it anew."""
    needed = (value.name for value in (*module.functions, *module.global_variables) if value.is_declaration)
    return all(name.startswith("llvm.") or name in _ERROR_PATH or hasattr(ctypes.pythonapi, name) for name in needed)
