"""Shortcuts that make compiling quicker, and change no result.

numba optimises every function together with all that it calls, and makes machine code of it. For
kernels that only kernels call that is wasted, and it is most of the time that compiling takes.
"""

from collections.abc import Callable
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


def compile_for_linking(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    dispatcher = numba.njit(pipeline_class=_LinkOnlyCompiler, **options)(function)
    specialise = dispatcher.get_call_template
    # numba would otherwise compile a copy for each constant that a caller passes.
    dispatcher.get_call_template = lambda arguments, keywords: specialise(
        tuple(map(numba.types.unliteral, arguments)), keywords
    )
    return dispatcher


class _NoEngine:
    def set_env(self, name: str, environment: Any) -> None:
        """Kernels use no Python objects, so they need no environment."""


class _LinkOnlyLibrary(JITCodeLibrary):
    @property
    def codegen(self) -> _NoEngine:
        return _NoEngine()

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    def _optimize_final_module(self) -> None:
        """The entry that links this library does it."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _LinkOnlyCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
