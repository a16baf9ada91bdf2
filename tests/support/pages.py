import base64
import gzip
import json
import re


def bulk_of(page):
    """What the report's script unpacks."""
    (packed,) = re.findall(r'id="bulk">(.*?)</script>', page)
    return json.loads(gzip.decompress(base64.b64decode(packed)))
