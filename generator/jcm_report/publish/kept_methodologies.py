"""Keeps the bundled methodologies from one build to the next, since reading and checking them is slow."""

from jcm_report.methodology.library import Library, bundled_library, offer_bundled_library
from jcm_report.system.cache import Cache, lasting_key

_ENTRY = "bundled-methodologies"


def reuse_bundled_library(cache: Cache) -> None:
    kept = cache.load(lasting_key(_ENTRY))
    if isinstance(kept, Library):
        offer_bundled_library(kept)


def keep_bundled_library(cache: Cache) -> None:
    if not cache.has(lasting_key(_ENTRY)):
        cache.store(lasting_key(_ENTRY), bundled_library())
