"""Output files that an earlier run has made from the same inputs are copied from the store."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO

from fea.store import STORE


@contextmanager
def also_keyed_by(version: object) -> Iterator[None]:
    """For what this process keeps within the block: it depends on more code than the store's own version covers."""
    store = STORE.get()
    token = STORE.set(store and replace(store, version=f"{store.version} {version}"))
    try:
        yield
    finally:
        STORE.reset(token)


def kept_files(write: Callable[[Path], list[str]], folder: Path, inputs: object) -> list[str]:
    """What `write` puts into `folder`, and the names that it returns. `inputs` must be all that decides them."""
    if not (store := STORE.get()):
        return write(folder)
    key = store.key(kept_files, (inputs,), {})
    with ExitStack() as stack:
        try:
            kept: dict[str, IO[bytes]] = store.read(key)
        except KeyError:
            names = write(folder)
            store.write(key, {name: stack.enter_context((folder / name).open("rb")) for name in names})
            return names
        for stream in kept.values():
            stack.enter_context(stream).seek(0)
        for name, stream in kept.items():
            with (folder / Path(name).name).open("wb") as file:  # whatever the entry says, it stays in the folder
                shutil.copyfileobj(stream, file)
        return list(kept)
