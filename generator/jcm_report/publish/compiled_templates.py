"""Keeps compiled templates in the cache, from one build to the next."""

import jinja2
from jinja2.bccache import Bucket

from jcm_report.system.cache import Cache, lasting_key


class CompiledTemplates(jinja2.BytecodeCache):
    def __init__(self, cache: Cache) -> None:
        self.cache = cache

    def _key(self, bucket: Bucket) -> str:
        """Jinja itself drops what was compiled from another source."""
        return lasting_key(bucket.key)

    def load_bytecode(self, bucket: Bucket) -> None:
        if isinstance(code := self.cache.load(self._key(bucket)), bytes):
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.cache.store(self._key(bucket), bucket.bytecode_to_string())
