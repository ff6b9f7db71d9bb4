"""The output folder of `cajcd build`, which only ever holds a complete, successful build.

Builders write to a hidden folder inside it. At the end their results are copied, and the copies
are renamed to replace the previous build.
"""

import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from cajcd.source.language import CajcdError, Message

_BUSY = Message(
    "{out}：另一个 cajcd build 正在写这个文件夹。请等它结束。",
    "{out}: another cajcd build is writing to this folder. Wait until it ends.",
)
_FOREIGN = Message(
    "{path} 不是 cajcd build 生成的，生成时会覆盖其中的文件。请移走它，或用 -o 另选输出文件夹。",
    "{path} was not made by cajcd build, which would replace all that it holds. Move it, or choose "
    "another output folder with -o.",
)
_UNWRITABLE = Message(
    "{path}：无法写入（{why}）。如果其中的文件已在其他程序中打开，请先关闭。",
    "{path}: can't be written ({why}). If a file in it is open in another program, close it.",
)
_RETRY_DELAYS = (0.1, 0.3, 0.6, 1.0)  # seconds


class OutputFolder:
    def __init__(self, out: Path) -> None:
        self.out = out
        self.work = out / ".cajcd"

    @contextmanager
    def locked(self, names: Iterable[str]) -> Iterator[None]:
        """Lock the folder. Each named subfolder must be absent, empty or from an earlier build."""
        try:
            for name in names:
                self._claim(name)
            with FileLock(self.work / "lock", timeout=0):
                yield
        except Timeout:
            raise CajcdError(_BUSY.format(out=self.out)) from None
        except OSError as error:
            path = error.filename or self.out
            raise CajcdError(_UNWRITABLE.format(path=path, why=error.strerror or error)) from None

    def _claim(self, name: str) -> None:
        target, claim = self.out / name, self.work / f"{name}.claim"
        is_ours = claim.exists() or self.out.name == "_build" or (target / ".buildinfo").exists()
        if not is_ours and target.exists() and (target.is_file() or any(target.iterdir())):
            raise CajcdError(_FOREIGN.format(path=target))
        self.work.mkdir(parents=True, exist_ok=True)
        (self.work / ".gitignore").write_bytes(b"*\n")

    def replace_results(self, names: Iterable[str]) -> None:
        """Replace all the named subfolders, or none."""
        staged = self.work / "staged"
        if staged.exists():
            shutil.rmtree(staged)
        out_moves, in_moves = [], []
        for name in names:
            shutil.copytree(self.work / name, staged / name)
            (self.work / f"{name}.claim").touch()
            if (self.out / name).exists():
                out_moves.append((self.out / name, staged / f"{name}.old"))
            in_moves.append((staged / name, self.out / name))
        # Move all old folders out first, so that a killed process never leaves two builds mixed.
        with ExitStack() as undo:
            for source, target in (*out_moves, *in_moves):
                _rename(source, target)
                undo.callback(_rename, target, source)
            undo.pop_all()
        shutil.rmtree(staged, ignore_errors=True)


def _rename(source: Path, target: Path) -> None:
    """Rename with retries: on Windows it fails while a file is open, even in a virus scanner."""
    for delay in _RETRY_DELAYS:
        try:
            source.rename(target)
            return
        except PermissionError:
            time.sleep(delay)
    source.rename(target)
