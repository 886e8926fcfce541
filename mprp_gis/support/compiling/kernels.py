"""The decorators that compile a function, for Python to call or for other kernels."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import codegen, compiler

from mprp_gis.support.compiling.aliasing import mark_accesses
from mprp_gis.support.compiling.cache import DiskCache

Function = TypeVar("Function", bound=Callable[..., object])

# Kernels work in arrays that Python allocated, so they can do without Numba's runtime. That spares
# them its reference counting, which otherwise costs more than the work in a short function.
_BARE = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# `_CalleeLibrary` rests on Numba's internals. Later versions compile the slow, ordinary way.
_NEWEST_TESTED_NUMBA = (0, 68)


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call. It cannot allocate arrays."""
    return _callee(function, forceinline=False)


def inlined(function: Function) -> Function:
    """Compile a small kernel into its callers, where passing its arguments would cost too much."""
    return _callee(function, forceinline=True)


def expanded(function: Function) -> Function:
    """Copy a kernel's text into its callers. Only so can it return a tuple that holds records."""
    return cast(Function, numba.njit(inline="always", **_BARE)(function))


class _CalleeLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is optimised and turned into machine code only as part of an entry point.

    Numba does both for every function together with all that it calls, so a deep kernel is
    compiled once per caller above it. Leaving that out makes the first run several times shorter.
    """

    def add_ir_module(self, module: Any) -> None:
        mark_accesses(module)
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _CalleeCompiler(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        if numba.version_info.short <= _NEWEST_TESTED_NUMBA:
            generator = copy.copy(self.state.targetctx.codegen())
            generator.set_env = lambda *_: None  # It writes to the machine code, and there is none.
            self.state.library = _CalleeLibrary(generator, "callee")
        return super().define_pipelines()


def _callee(function: Function, *, forceinline: bool) -> Function:
    compiled = numba.njit(
        no_cpython_wrapper=True, forceinline=forceinline, pipeline_class=_CalleeCompiler, **_BARE
    )(function)
    if not numba.config.DISABLE_JIT:
        # Left alone, Numba compiles a function again for each width of integer and each constant
        # that it is called with, and its callees too.
        resolve = compiled.get_call_template
        compiled.get_call_template = lambda args, kws: resolve([*map(_widest, args)], kws)
    return cast(Function, compiled)


def _widest(kind: Any) -> Any:
    kind = numba.types.unliteral(kind)
    return numba.int64 if isinstance(kind, numba.types.Integer) else kind


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, **_BARE)(function)
    compiled._cache = DiskCache(function)
    return cast(Function, compiled)
