"""The one way in which hot loops are compiled."""

import functools
import hashlib
import threading
import types
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

# Releasing the GIL lets chunks run on plain threads. numba's own thread pool is avoided, because it
# is global and not safe to enter from several threads.
_OPTIONS = {"nogil": True, "forceinline": True, "error_model": "numpy", "fastmath": {"contract"}}
# No loop is passed as a value, so the wrapper for that need not be compiled.
_OPTIONS |= {"no_cfunc_wrapper": True}
_UNFUSED = _OPTIONS | {"fastmath": False}
_LOCK = threading.RLock()
_to_register: list[tuple[Any, Any]] = []
_kept_alive: list[object] = []
_announcements: list[Callable[[], None]] = []


def announce_compiling(announce: Callable[[], None]) -> None:
    """Call `announce` once, when a loop is not in the cache and must be compiled."""
    _announcements[:] = [announce]


def compiled(function: Function) -> Function:
    """Compile on first use, and cache on disk where a cache can be written.

    The cache notices changes to the function's own file only, so a compiled function calls
    nothing compiled from another file. For that there is `compiled_with`.
    """
    return cast(Function, _Deferred(function, _OPTIONS))


def compiled_unfused(function: Function) -> Function:
    """As `compiled`, but no product is fused with a sum.

    Where a sum has several products, the compiler's choice depends on the caller. A function that
    both Python and compiled code call would then round in two ways.
    """
    return cast(Function, _Deferred(function, _UNFUSED))


def compiled_with(function: Function, name: str, files: Iterable[str | Path | None]) -> Function:
    """Compile a function that calls code in `files`, and cache it under their text and `name`.

    None stands for code that has no file, and turns the cache off.
    """
    copy, may_cache = _renamed(function, name, files)
    return cast(Function, _Deferred(copy, _UNFUSED, may_cache=may_cache))


def compilable(function: Function, *, instead: Callable[..., Any] | None = None) -> Function:
    """Leave a function as it is, and let compiled code call it, or a compiled one `instead`."""
    _to_register.append((function, instead))
    return function


def is_ready(function: Callable[..., Any]) -> bool:
    """Whether a compiled function can run without compiling."""
    kernel: Any = cast(_Deferred, function).handed_over()
    pattern, folder = f"*{function.__qualname__}-*.nbc", kernel.stats.cache_path
    return bool(kernel.signatures or (folder and any(Path(folder).glob(pattern))))


def address_of(function: Callable[..., None], name: str, files: Iterable[str | Path | None]) -> int:
    """Compile a function of four arrays and a size for `call_at`, cached as by `compiled_with`."""
    import numba

    _register()
    signature = numba.void(*[numba.types.CPointer(numba.float64)] * 4, numba.intp)
    copy, may_cache = _renamed(function, name, files)
    jit = functools.partial(numba.cfunc, signature, error_model="numpy")
    callback = _cached(jit, copy, may_cache=may_cache)
    _kept_alive.append(callback)
    return int(callback.address)


def call_at(address: int, first: Any, second: Any, third: Any, fourth: Any, size: int) -> None:
    """In compiled code, call the function at an address. Passed as a value, it would defeat the
    cache, and its caller would be compiled again for each function."""
    raise NotImplementedError("only compiled code can call an address.")


class _Deferred:
    """Keeps numba, which is slow to import, out of `import structfrag`."""

    def __init__(
        self, function: Callable[..., Any], options: dict[str, Any], *, may_cache: bool = True
    ) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options
        self._may_cache = may_cache
        self._kernel: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        try:
            return (self._kernel or self.handed_over())(*arguments)
        except SystemError as error:
            # numba reports a Ctrl-C that arrives while it wraps the results as its own error.
            cause: BaseException | None = error
            while isinstance(cause, SystemError):
                cause = cause.__cause__
            if isinstance(cause, KeyboardInterrupt):
                raise cause from None
            raise

    def __reduce__(self) -> tuple[Any, ...]:
        # numba pickles a closure to make its key in the cache, which must be the same in each run.
        return str, (self._function.__qualname__,)

    @property
    def _numba_type_(self) -> Any:
        """Lets other compiled code call this function."""
        return cast(Any, self.handed_over())._numba_type_

    def handed_over(self) -> Callable[..., Any]:
        import numba

        with _LOCK:
            if not self._kernel:
                _register()
                jit = functools.partial(numba.njit, **self._options)
                self._kernel = _cached(jit, self._function, may_cache=self._may_cache)
        return self._kernel


def _cached(jit: Any, function: Callable[..., Any], *, may_cache: bool) -> Any:
    try:
        return jit(cache=may_cache)(function)
    except RuntimeError:
        return jit()(function)


def _renamed(function: Any, name: str, files: Iterable[str | Path | None]) -> tuple[Any, bool]:
    """A copy whose name, and so its file in the cache, changes with the files that it needs."""
    texts = [Path(file).read_bytes() if file and Path(file).is_file() else None for file in files]
    digest = hashlib.sha256(repr((name, texts)).encode()).hexdigest()[:16]
    copy = types.FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    copy.__qualname__ = f"{function.__name__}_{digest}"
    return copy, None not in texts


def _register() -> None:
    from numba.extending import register_jitable

    with _LOCK:
        _listen()
        _teach_call_at()
        while _to_register:
            function, instead = _to_register.pop()
            if instead:
                function._numba_type_ = instead._numba_type_
            else:
                register_jitable(**_UNFUSED)(function)


@functools.cache
def _teach_call_at() -> None:
    from llvmlite import ir
    from numba import extending, types

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address, *arrays, size = values
        pairs = zip(signature.args[1:-1], arrays, strict=True)
        passed = [context.make_array(kind)(context, builder, each).data for kind, each in pairs]
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in (*passed, size)])
        builder.call(builder.inttoptr(address, kind.as_pointer()), [*passed, size])

    extending.type_callable(call_at)(lambda _: lambda address, a, b, c, d, size: types.void)
    extending.lower_builtin(call_at, types.VarArg(types.Any))(generate)


@functools.cache
def _listen() -> None:
    from numba.core import event

    class Compiling(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            while _announcements:
                _announcements.pop()()

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Compiling())
