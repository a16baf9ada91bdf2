"""What only the page's script reads: the figures, the instances' pictures and the records.

Written out, they would be five sixths of the page, so it holds them compressed.
"""

import base64
import gzip
import json
from typing import Any, TypedDict


class Bulk(TypedDict):
    figures: dict[str, str]
    """SVG, by the figure's name."""
    pictures: dict[str, str]
    """HTML in which users' text is already escaped, by the instance's name."""
    records: dict[str, Any]


def compressed(bulk: Bulk) -> str:
    text = json.dumps(bulk, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()
