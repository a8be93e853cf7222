"""Keeps compiled templates for the life of the process, and in a cache from one build to the next."""

from types import CodeType

import jinja2
from jinja2.bccache import Bucket

from jcm_report.system.cache import Cache, lasting_key

_IN_MEMORY: dict[tuple[str, str], CodeType] = {}  # by the digests of a template's name and of its source


class CompiledTemplates(jinja2.BytecodeCache):
    def __init__(self, cache: Cache) -> None:
        self.cache = cache

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = _IN_MEMORY.get((bucket.key, bucket.checksum))
        if bucket.code is None and self.cache.directory:
            stored = self.cache.load(lasting_key(bucket.key))
            if isinstance(stored, bytes):
                bucket.bytecode_from_string(stored)  # which drops what was compiled from another source

    def dump_bytecode(self, bucket: Bucket) -> None:
        if bucket.code:
            _IN_MEMORY[bucket.key, bucket.checksum] = bucket.code
        if self.cache.directory:
            self.cache.store(lasting_key(bucket.key), bucket.bytecode_to_string())
