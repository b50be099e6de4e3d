"""Puts a page's pictures inside it, so that it can be passed on as one file."""

import mimetypes
import re
from base64 import b64encode
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

_SOURCE = re.compile(r"""(<img\b[^>]*?\bsrc=["'])(?!data:)([^"']+)""")


def with_images(html: str, folder: Path) -> str:
    """Embed each image that is a file. One on the web keeps its address."""

    def embed(found: re.Match[str]) -> str:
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
