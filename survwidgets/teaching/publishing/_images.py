"""Puts a page's pictures inside it, so that it can be passed on as one file."""

import mimetypes
import re
from base64 import b64encode
from collections.abc import Mapping
from html import unescape
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from nbformat import NotebookNode

_SOURCE = re.compile(r"""(<img\b[^>]*?\bsrc=["'])(?!data:)([^"']+)""")


def take_attachments(notebook: NotebookNode) -> dict[str, str]:
    """Give each cell's attached images names that are unique, and return their data by those."""
    attached: dict[str, str] = {}
    for cell in notebook.cells:
        for name, forms in cell.pop("attachments", {}).items():
            for kind, content in list(forms.items())[:1]:
                unique = f"attached-image-{len(attached)}"
                attached[unique] = f"data:{kind};base64,{''.join(content.split())}"
                spellings = "|".join(map(re.escape, {name, quote(name)}))
                cell.source = re.sub(rf"attachment:({spellings})(?![\w.])", unique, cell.source)
    return attached


def with_images(html: str, folder: Path, attached: Mapping[str, str]) -> str:
    """Embed each image that is attached or a file. One on the web keeps its address."""

    def embed(found: re.Match[str]) -> str:
        if found[2] in attached:
            return found[1] + attached[found[2]]
        address = urlsplit(unescape(found[2]))
        if address.scheme or address.netloc:
            return found[0]
        file = folder / unquote(address.path)
        kind = mimetypes.guess_type(file.name)[0] or ""
        if not (file.is_file() and kind.startswith("image/")):
            raise ValueError(
                f"A lesson shows the image {unquote(address.path)}, and {folder} has no such image."
            )
        return f"{found[1]}data:{kind};base64,{b64encode(file.read_bytes()).decode()}"

    return _SOURCE.sub(embed, html)
