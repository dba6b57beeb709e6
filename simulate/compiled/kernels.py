"""The one place where a function is compiled, and where its machine code is kept.

numba's own cache looks only at a kernel's file, although the code of the kernels and constants that it uses is
compiled into it. This one is keyed on all the sources that the kernel's module imports. It needs private calls of
numba; where those have changed, the kernels are compiled without a cache.
"""

import hashlib
import logging
import os
import pickle
import shutil
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from platformdirs import user_cache_path

from simulate.compiled.sources import ROOT, module_digest
from simulate.facts.messages import Message

# Gets a record, at level INFO, whenever a kernel starts to compile, and one WARNING if no cache can be used
logger = logging.getLogger(__name__)

VERSIONS_KEPT = 10
UNUSED_DAYS_KEPT = 60
_CHECKSUM_BYTES = 32
_CHOSEN = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("THERMOFATIGUE_CACHE")
# The first that can be written is used. If neither can, each run compiles.
_CACHES = [
    Path(folder).absolute() / "thermofatigue-kernels"
    for folder in (_CHOSEN or user_cache_path("thermofatigue"), ROOT / "simulate" / "__pycache__")
]


def kernel(*, inner: bool = False, makes_arrays: bool = False, **options: Any) -> Any:
    """Return a decorator that compiles a function on first use, with numba's `options`.

    The kernel releases the interpreter lock, and divides as numpy does.
    Unless it `makes_arrays`, it counts no references, and so compiles and runs faster. An `inner` one is called
    only by other kernels, and is kept as part of them.
    """

    def compile_later(function: Callable[..., Any]) -> Any:
        # fastmath is set, or an inner kernel would take it from whichever caller is compiled first.
        settings = {"nogil": True, "error_model": "numpy", "fastmath": False}
        lean = _known_options(_nrt=makes_arrays, no_cfunc_wrapper=True, no_cpython_wrapper=inner)
        dispatcher = numba.njit(**settings | lean | options)(function)
        if inner:
            return dispatcher
        if hasattr(getattr(dispatcher, "_cache", None), "load_overload"):
            dispatcher._cache = _Cache(function, dispatcher._cache)
        else:
            _warn_of_no_cache()
        return dispatcher

    return compile_later


def _known_options(**options: bool) -> dict[str, bool]:
    """Return those of numba's private options that this numba still has. They change speed, and never a result."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


@cache
def _warn_of_no_cache() -> None:
    """Say once that every run will compile."""
    warning = Message(
        "kernels.no-cache",
        "The compiled calculation cannot be kept with numba {version}, so every run compiles it again. "
        "The results are the same. Upgrade thermofatigue to start sooner.",
        version=numba.__version__,
    )
    logger.warning(warning)


class _Cache:
    """A file for each signature, named by all that it depends on. There is no index for processes to race over."""

    def __init__(self, function: Callable[..., Any], null_cache: Any) -> None:
        self._function = function
        self._null_cache = null_cache

    def __getattr__(self, name: str) -> Any:
        """Leave all else that numba asks of a cache to its own, which keeps nothing."""
        return getattr(self._null_cache, name)

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        """Return the compiled kernel to numba, or None if numba must compile it."""
        try:
            return self._read(*arguments, **keywords)
        except MemoryError:
            raise
        except Exception:  # A private call that has changed can fail in any way.
            _warn_of_no_cache()
            return None

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        """Keep a kernel that numba has just compiled."""
        try:
            self._write(*arguments, **keywords)
        except MemoryError:
            raise
        except Exception:  # A private call that has changed can fail in any way.
            _warn_of_no_cache()

    def _entry(self, signature: tuple[Any, ...], codegen: Any) -> Path | None:
        """Return the path, within a cache, of the kernel for these argument types. None if it must not be kept."""
        function = self._function
        sources = module_digest(function.__module__)
        arguments = _describe(signature)
        # The name of a closure, or of a kernel passed as an argument, does not say what it does.
        if sources is None or function.__closure__ or "Dispatcher" in arguments:
            return None
        tools = (sys.implementation.cache_tag, numba.__version__, np.__version__, codegen.magic_tuple())
        settings = (numba.config.BOUNDSCHECK, repr(numba.config.OPT))
        key = repr((sources, function.__qualname__, function.__code__.co_firstlineno, arguments, tools, settings))
        folder_name = f"{function.__module__}-{sources[:12]}"
        file_name = hashlib.sha256(key.encode()).hexdigest()[:24]
        return Path(folder_name, file_name)

    def _read(self, signature: tuple[Any, ...], context: Any) -> Any:
        """Return the kernel for these argument types from the first cache that has it, or None."""
        from numba.core.compiler import CompileResult

        context.refresh()
        if entry := self._entry(signature, context.codegen()):
            for folder in _CACHES:
                if payload := _load(folder / entry):
                    return CompileResult._rebuild(context, *payload)
        logger.info("Compiling %s", self._function.__name__)
        return None

    def _write(self, signature: tuple[Any, ...], compiled: Any) -> None:
        """Store a compiled kernel in the first cache that can be written."""
        from numba.core import serialize

        entry = self._entry(signature, compiled.codegen)
        # Dynamic globals are addresses in this process.
        if entry is None or compiled.library.has_dynamic_globals or compiled.lifted:
            return
        content = serialize.dumps(compiled._reduce())
        for folder in _CACHES:
            with suppress(OSError):
                _save(folder / entry, content)
                return


def _describe(kind: Any) -> str:
    """Return numba's name for a type, with the fields of named tuples, which it leaves out."""
    if not isinstance(kind, tuple | numba.types.BaseTuple):
        return str(kind)
    tuple_class = getattr(kind, "instance_class", "")
    field_names = getattr(kind, "fields", "")
    item_types = ", ".join(map(_describe, kind))
    return f"{tuple_class}{field_names}({item_types})"


def _checksum(path: Path, content: bytes) -> bytes:
    """Return the SHA-256 of a cache file's name and content, so that a renamed file does not pass either."""
    return hashlib.sha256(path.name.encode() + content).digest()


def _load(path: Path) -> Any:
    """Return what a cache file holds. None if it is missing or damaged; it is then compiled and written again."""
    with suppress(OSError, ImportError, AttributeError):
        stored = path.read_bytes()
        checksum = stored[:_CHECKSUM_BYTES]
        content = stored[_CHECKSUM_BYTES:]
        if checksum == _checksum(path, content):
            with suppress(OSError):
                os.utime(path.parent)  # Marks the folder as used
            return pickle.loads(content)
    return None


def _save(path: Path, content: bytes) -> None:
    """Write a cache file in one step, with its checksum in front. Making a new folder clears old ones away."""
    if not path.parent.is_dir():
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_old(path.parent)
    partial = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
    try:
        partial.write_bytes(_checksum(path, content) + content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _remove_old(new_folder: Path) -> None:
    """Delete the cache's folders that are long unused, and the oldest of a module that has too many.

    A folder named "module-digest" holds one version of one module's kernels. Its time is that of its last use.
    """
    module = new_folder.name.split("-")[0]
    with suppress(OSError):
        others = [folder for folder in new_folder.parent.glob("*-*") if folder != new_folder]
        last_uses = {folder: folder.stat().st_mtime for folder in others}
        versions = [folder for folder in others if folder.name.split("-")[0] == module]
        newest_first = sorted(versions, key=last_uses.__getitem__, reverse=True)
        surplus = newest_first[VERSIONS_KEPT - 1 :]
        for folder, last_use in last_uses.items():
            unused_days = (time.time() - last_use) / 86400
            if folder in surplus or unused_days > UNUSED_DAYS_KEPT:
                shutil.rmtree(folder, ignore_errors=True)
