"""The tool's page of figures."""

import html
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from ._data import File
from ._text import unspell
from ._tool import Job


@dataclass(frozen=True)
class Report:
    """A self-contained page, which shows in a notebook."""

    html: str = field(repr=False)

    def save(self, path: File) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    @classmethod
    def _read(cls, job: Job, path: File) -> Self:
        return cls(unspell(job.without_folder(Path(path).read_text(encoding="utf-8"))))

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles out of the notebook.
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts allow-downloads" title="ifda report" '
            'style="width: 100%; height: 720px; border: 0"></iframe>'
        )
