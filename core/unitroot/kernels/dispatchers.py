"""What the decorators in `compiler` make.

Left alone, numba optimises a helper and makes machine code of it, then does both again inside each
caller, at every level of calls, and once more for each constant that it is called with. Here that
is done once, in the kernel, which shortens the wait for a first answer.
"""

from collections.abc import Callable
from functools import partial
from threading import get_ident
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.core.types.containers import BaseAnonymousTuple, Tuple
from numba.core.types.misc import unliteral

from unitroot.kernels.cache import KernelCache
from unitroot.kernels.interpreter import INTERPRETER, GaveUpError

# The threads that are compiling, or waiting to. Loading from the cache would wait for them too.
_compiling: set[int] = set()


class Kernel(CPUDispatcher):  # type: ignore[misc]
    """A function that Python calls: loaded from the cache, or else interpreted or compiled."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=options)
        self._cache = KernelCache(function)

    def _compile_for_args(self, *arguments: Any) -> Any:
        """numba asks this what to call, whenever it has no machine code for the arguments."""
        if INTERPRETER.is_running:
            return partial(INTERPRETER.step_into, self.py_func)
        signature = tuple(map(self.typeof_pyval, arguments))
        is_cached = self._cache.holds(signature, self.targetctx.codegen())
        if (_compiling or not is_cached) and INTERPRETER.would_take(arguments):
            return self._interpret
        return super()._compile_for_args(*arguments) if is_cached else self._compile(arguments)

    def _interpret(self, *arguments: Any) -> Any:
        try:
            return INTERPRETER.run(self.py_func, arguments)
        except GaveUpError:
            return self._compile(arguments)(*arguments)

    def _compile(self, arguments: tuple[Any, ...]) -> Any:
        _compiling.add(get_ident())
        try:
            return super()._compile_for_args(*arguments)
        finally:
            _compiling.discard(get_ident())


class _UnoptimizedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """LLVM code that is optimised, and turned into machine code, as part of a kernel."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _HelperCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _UnoptimizedLibrary(codegen, function.__qualname__)
        self.state.flags.no_compile = True
        compiled = super().compile_extra(function)
        # Callers find the code by its entry point, for which any unique value will do.
        entry_point = object()
        self.state.targetctx.insert_user_function(entry_point, compiled.fndesc, [compiled.library])
        return compiled._replace(entry_point=entry_point)


class Helper(CPUDispatcher):  # type: ignore[misc]
    """A function that only a kernel can call."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        options = options | {"no_cpython_wrapper": True}
        super().__init__(function, targetoptions=options, pipeline_class=_HelperCompiler)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if not INTERPRETER.is_running:
            raise TypeError(f"{self.__name__} is a helper, which only a kernel can call.")
        return INTERPRETER.step_into(self.py_func, *args, **kwargs)

    def add_overload(self, compiled: Any) -> None:
        self.overloads[compiled.signature.args] = compiled

    def get_call_template(self, args: Any, kws: dict[str, Any]) -> Any:
        named = {name: _general(kind) for name, kind in kws.items()}
        return super().get_call_template(tuple(map(_general, args)), named)


def _general(kind: Any) -> Any:
    """The type of a value, where numba would take the constant itself for a type."""
    if isinstance(kind, BaseAnonymousTuple):
        return Tuple([_general(item) for item in kind])
    return unliteral(kind)
